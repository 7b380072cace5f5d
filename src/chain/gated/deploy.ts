import type { GatedContract } from '../../../contracts/gated/gated-contract.js';
import type { GateOptions } from '../../../contracts/gated/set-up.js';
import { toPrivateKey, type PrivateKeyLike } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import type { AnyRequest } from '../../presentation/composition/composite-request.js';
import { lowestOpenHeight, type DeployHeightOptions } from '../deploy-height.js';
import { compileOn } from '../expected.js';
import { isSetUp } from '../replica.js';
import { audienceOn, specKeyOf } from '../submit.js';
import { waitForMempool } from '../transactions.js';
import type { GatedClientOptions } from './caller.js';
import { GatedClient } from './client.js';

export interface DeployGatedOptions<Contract extends GatedContract>
  extends Omit<GatedClientOptions<Contract>, 'address'>, DeployHeightOptions {
  feePayer: PrivateKeyLike;
  /** The key of the zkApp's account. After set-up it has no power until a hard fork. */
  key: PrivateKeyLike;
  /** The options of the zkApp's `setUp`, without the clock. */
  setUp: Omit<Parameters<Contract['setUp']>[0], 'slotZero' | 'slotLength'> & {
    request: AnyRequest;
  };
  /** @internal Calls `setUp`, for a caller whose options no compiler has checked. */
  runSetUp?: (app: Contract, options: GateOptions) => Promise<void>;
}

/** Deploys a `GatedContract` and sets it up. It does only what is missing, so it can follow `zk deploy`. */
export async function deployGated<Contract extends GatedContract>(
  options: DeployGatedOptions<Contract>,
): Promise<GatedClient<Contract>> {
  const { source, contract, runSetUp = (app, all) => app.setUp(all) } = options;
  const key = toPrivateKey(options.key, "the zkApp's key");
  let client = new GatedClient({ ...options, address: key.toPublicKey() });
  const payer = client.feePayer().toPublicKey();
  if (payer.equals(client.address).toBoolean()) {
    throw new InputError('KEY_INVALID', 'the fee payer and the zkApp need a key of their own');
  }
  const { request } = options.setUp;
  audienceOn(client, request);
  await waitForMempool(source, payer, options);
  const height = await lowestOpenHeight(source);
  const zkapp = (await source.account(client.address))?.zkapp;
  if (zkapp === undefined || !isSetUp(zkapp, 'zkApp')) {
    await client.assertFunded();
    const hash = await compileOn(source, contract, contract.name, client.progress);
    const deployed = zkapp?.verificationKey?.hash;
    if (hash && deployed && !deployed.equals(hash).toBoolean()) {
      const message = `${client.address.toBase58()} holds another contract than this ${contract.name}; deploy with a new key`;
      throw new InputError('CONTRACT_UNEXPECTED', message);
    }
    const { genesisTime: slotZero, slotDuration: slotLength } = await source.clock();
    const given = options.setUp as unknown as GateOptions;
    const verificationKey =
      given.verificationKey ?? (request.keyHash ? undefined : await specKeyOf(request));
    const heights = { [client.address.toBase58()]: height };
    await options.onDeployHeights?.(heights);
    const deployHeights = { ...options.deployHeights, ...heights };
    client = new GatedClient({ ...options, address: client.address, deployHeights });
    await client.sendFunded(async () => {
      const app = client.instance();
      if (deployed === undefined) await app.deploy();
      await runSetUp(app, { ...given, verificationKey, slotZero, slotLength });
    }, [key]);
  }
  await client.state();
  return client;
}
