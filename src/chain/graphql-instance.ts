import { Mina, TokenId, type Account, type Field, type PublicKey } from 'o1js';

type Instance = ReturnType<typeof Mina.Network>;

/**
 * o1js runs a transaction's code twice and fetches the accounts in between. If that fails, it goes
 * on in silence, with an old copy or none. Here `refetch` then gets the account, or throws.
 */
export function withCheckedFetches(
  network: Instance,
  refetch: (publicKey: PublicKey, tokenId: Field) => Promise<unknown>,
): Instance {
  type Asked = Map<string, { publicKey: PublicKey; tokenId: Field; before: Account }>;
  let asked: Asked | undefined;

  async function refetchMissed(accounts: Asked): Promise<void> {
    for (const { publicKey, tokenId, before } of accounts.values()) {
      const isFresh =
        network.hasAccount(publicKey, tokenId) && network.getAccount(publicKey, tokenId) !== before;
      if (!isFresh && !publicKey.isEmpty().toBoolean()) await refetch(publicKey, tokenId);
    }
  }

  return {
    ...network,
    getAccount(publicKey, tokenId = TokenId.default) {
      const before = network.getAccount(publicKey, tokenId);
      if (asked === undefined) return before;
      // Constants, since the first run's variables end with it.
      const key = { publicKey: publicKey.toConstant(), tokenId: tokenId.toConstant() };
      asked.set(`${key.publicKey.toBase58()} ${key.tokenId}`, { ...key, before });
      return before;
    },
    transaction(sender, build) {
      let first: Asked | undefined;
      return network.transaction(sender, async () => {
        if (first === undefined) {
          asked = first = new Map();
        } else {
          asked = undefined;
          await refetchMissed(first);
        }
        await build();
      });
    },
  };
}

/** Only a LocalBlockchain's transactions take dummy proofs, so one of those gets the content. */
export function withDummyProofs(
  network: Instance,
  proofless: Awaited<ReturnType<typeof Mina.LocalBlockchain>>,
): Instance {
  const transaction = async (...args: Parameters<Instance['transaction']>): Promise<object> => {
    const { transaction: content } = await network.transaction(...args);
    const shell = await proofless.transaction(undefined, async () => {});
    return Object.assign(shell, { transaction: content });
  };
  return { ...network, proofsEnabled: false, transaction: transaction as Instance['transaction'] };
}
