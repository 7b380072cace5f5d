import Client from 'mina-signer';
import { signTransaction, stringified, type Call, type Reaction } from './auro.js';

const DEBOUNCE_MS = 300;

function failure(text: string) {
  return Object.assign(new Error(text), { name: 'ProviderRpcError' });
}

/**
 * A stand-in for Pallad: params are an array, results come in a JSON-RPC envelope, and an error's
 * number is only in its message. A call that another follows within 300 ms is never answered.
 */
export function palladProvider(privateKey: string) {
  const client = new Client({ network: 'devnet' });
  let pending: NodeJS.Timeout | undefined;

  async function prompt(result: () => unknown) {
    if (pallad.reaction === 'decline') throw failure('4001 - User Rejected Request');
    if (pallad.reaction === 'ignore') await new Promise(() => {});
    return stringified(result());
  }

  async function answer({ method, params = [] }: Call) {
    if (!Array.isArray(params)) throw failure('4000 - Invalid Request');
    const [first, second] = params;
    switch (method) {
      case 'mina_requestAccounts':
        return [client.derivePublicKey(privateKey)];
      case 'mina_networkId':
        return 'mina:devnet';
      case 'mina_sign':
        return prompt(() => client.signMessage(first, privateKey));
      case 'mina_signFields':
        return prompt(() => client.signFields(first.map(BigInt), privateKey));
      case 'mina_createNullifier':
        return prompt(() => client.createNullifier(first.map(BigInt), privateKey));
      case 'mina_signTransaction': {
        const { zkappCommand, feePayer } = first.command;
        const command = { zkappCommand, feePayer: { ...feePayer, feePayer: feePayer.publicKey } };
        return prompt(() => signTransaction(client, command, privateKey, pallad.knowsMesa));
      }
      case 'mina_sendTransaction': {
        const { zkappCommand, feePayer } = first.input;
        const signature = zkappCommand.feePayer.authorization;
        const signed = { data: first.input, publicKey: feePayer.feePayer, signature };
        if (second !== 'zkapp' || !client.verifyZkappCommand(signed))
          throw failure('4100 - Unauthorized');
        return prompt(() => ({ hash: '5JuPalladHash' }));
      }
      default:
        throw failure('4200 - Unsupported Method');
    }
  }

  const pallad = {
    knowsMesa: true,
    reaction: 'approve' as Reaction,
    request: (call: Call) =>
      new Promise((resolve, reject) => {
        const sent = JSON.parse(JSON.stringify(call));
        const run = () =>
          answer(sent).then((result) => resolve({ jsonrpc: '2.0', result }), reject);
        clearTimeout(pending);
        pending = setTimeout(run, DEBOUNCE_MS);
      }),
  };
  return pallad;
}
