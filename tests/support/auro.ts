import Client from 'mina-signer';

export interface Call {
  method: string;
  params?: any;
}

/** What the person at a stand-in wallet does with a prompt. `ignore` leaves the call pending. */
export type Reaction = 'approve' | 'decline' | 'ignore';

export const stringified = (value: unknown) =>
  JSON.parse(JSON.stringify(value, (_, item) => (typeof item === 'bigint' ? `${item}` : item)));

/** Before Mesa, mina-signer hashes a transaction otherwise, and so signs another commitment. */
export function signTransaction(client: Client, command: any, key: string, knowsMesa: boolean) {
  const signed = client.signZkappCommand(command, key);
  if (knowsMesa) return signed;
  const { signature } = client.signFields([0n], key);
  signed.data.zkappCommand.feePayer.authorization = signature;
  return { ...signed, signature };
}

const failure = (code: number, message: string) => Promise.reject({ code, message });
const isFieldList = (list: unknown) =>
  Array.isArray(list) && list.every((item) => ['string', 'number'].includes(typeof item));

/** A stand-in for Auro 2.5: params are an object, results are bare, errors are plain objects. */
export function auroProvider(privateKey: string) {
  const client = () =>
    new Client({ network: auro.networkID === 'mina:mainnet' ? 'mainnet' : 'devnet' });
  let isConnected = false;
  let isPrompting = false;

  async function prompt(result: () => unknown) {
    if (isPrompting) return failure(20005, 'Request already pending. Please wait.');
    if (auro.reaction === 'decline') return failure(1002, 'User rejected the request.');
    isPrompting = true;
    await new Promise((resolve) => auro.reaction === 'approve' && setTimeout(resolve));
    isPrompting = false;
    return stringified(result());
  }

  function sign({ transaction, feePayer: { memo } }: any) {
    const zkappCommand = JSON.parse(transaction);
    const { body } = zkappCommand.feePayer;
    const command = { zkappCommand, feePayer: { ...body, feePayer: body.publicKey, memo } };
    return signTransaction(client(), command, auro.privateKey, auro.knowsMesa);
  }

  async function request({ method, params }: Call): Promise<unknown> {
    // Calls reach the extension as JSON, so a bigint throws here.
    auro.calls.push(JSON.parse(JSON.stringify({ method, params })));
    const key = auro.privateKey;
    const message = params?.message;
    const badParams = () => failure(20003, 'Invalid method parameter(s).');
    if (method === 'mina_requestNetwork') return { networkID: auro.networkID };
    if (method === 'mina_requestAccounts') {
      if (!isConnected) await prompt(() => (isConnected = true));
      return [client().derivePublicKey(key)];
    }
    if (!isConnected) return failure(1001, 'User disconnect, please connect first.');
    switch (method) {
      case 'mina_signMessage':
        if (typeof message !== 'string') return badParams();
        return prompt(() => client().signMessage(message, key));
      case 'mina_signFields':
        if (!isFieldList(message)) return badParams();
        return prompt(() => client().signFields(message.map(BigInt), key));
      case 'mina_createNullifier':
        if (!isFieldList(message)) return badParams();
        return prompt(() => ({
          ...client().createNullifier(message.map(BigInt), key),
          data: message,
        }));
      case 'mina_sendTransaction':
        if (params?.transaction === undefined) return badParams();
        if (params.onlySign)
          return prompt(() => ({ signedData: JSON.stringify(sign(params).data) }));
        if (!auro.knowsMesa) return failure(21001, 'Invalid signature on fee payer');
        return prompt(() => ({ hash: '5JuAuroHash', paymentId: 'id' }));
      default:
        return failure(20006, 'Method not supported.');
    }
  }

  const auro = {
    privateKey,
    networkID: 'mina:devnet',
    /** False for Auro 2.5.1. */
    knowsMesa: true,
    reaction: 'approve' as Reaction,
    calls: [] as Call[],
    /** Closes a prompt that was ignored. */
    dismiss: () => void (isPrompting = false),
    request,
  };
  return auro;
}
