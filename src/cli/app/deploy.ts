import type { PublicKey } from 'o1js';
import { methodsOf } from '../../../contracts/gated/introspection.js';
import { deployGated } from '../../chain/gated/deploy.js';
import { isLoopback } from '../../chain/graphql.js';
import { isSetUp } from '../../chain/replica.js';
import { toPublicKey } from '../../core/keys.js';
import { AttestaError, InputError } from '../../errors.js';
import type { AppConfig } from '../deployment/config.js';
import { contractKey, reportKeys } from '../deployment/deploy.js';
import { readOrCreateKey } from '../deployment/keys.js';
import { connection, payment, type PayFlags } from '../deployment/open.js';
import { recordAddresses, recordHeights } from '../deployment/record.js';
import { wholeNumber } from '../flag-values.js';
import { report } from '../output.js';
import { isGated, readRequest, type Request } from '../presentations/request-file.js';
import { anyWarnings } from '../values.js';
import { loadClass, type AppClass } from './contract-class.js';
import { appAdminKeyPath, appNamed } from './open.js';
import { ownOptions, setUpStrictly } from './own-options.js';
import { describeApp, readAppStatus } from './status.js';

interface DeployFlags extends PayFlags {
  request?: string;
  option?: string[];
  admin?: string | false;
  changeDelay?: string;
  grace?: string;
  keysOnly?: boolean;
}

/** How a `setUp` fails on an option of its own whose value is mistyped. */
const ABOUT_AN_OPTION = /^(?:CONTRACT_REFUSED|DATE_INVALID)$/;

export async function deploy(alias: string, flags: DeployFlags): Promise<void> {
  const config = await appNamed(alias);
  const options = {
    ...ownOptions(flags.option),
    changeDelay: wholeNumber(flags.changeDelay, '--change-delay'),
    grace: wholeNumber(flags.grace, '--grace'),
  };
  const request = flags.keysOnly ? undefined : await firstPolicy(config, flags);
  const contract = await loadClass(config);
  const admin = await adminOf(config, contract, flags);
  const key = await contractKey(config.app);
  if (flags.feePayer === undefined) await readOrCreateKey(config.app.feePayerKeyPath);
  const payer = await payment(config.app, flags);
  const app = key.toPublicKey();
  if (request === undefined) {
    return reportKeys(flags, { feePayer: payer.feePayer.toPublicKey(), app, admin });
  }

  const chain = await connection(config);
  const before = (await chain.source.account(app))?.zkapp;
  const warnings =
    before && isSetUp(before, 'zkApp')
      ? [
          'it was set up before, so nothing was changed; `attesta app change-policy` replaces a policy',
        ]
      : [];
  const setUp = { ...options, request, admin };
  const client = await deployGated({
    ...{ ...chain, ...payer, contract, key, setUp },
    runSetUp: setUpStrictly,
    onDeployHeights: (heights) => recordHeights(config, heights),
  }).catch((error) => {
    if (error instanceof AttestaError && ABOUT_AN_OPTION.test(error.code)) {
      error.message += `\nCheck the value of each --option for ${contract.name}'s setUp.`;
    }
    throw error;
  });
  if (!isLoopback(config.url)) await recordAddresses(config);
  const status = await readAppStatus(client, contract);
  report(flags, { ...status, ...anyWarnings(warnings) }, describeApp(status));
}

async function firstPolicy({ app }: AppConfig, flags: DeployFlags): Promise<Request> {
  const request = flags.request === undefined ? undefined : await readRequest(flags.request);
  if (request !== undefined && isGated(request)) return request;
  const message = `--request takes the first policy; write it with \`attesta request --app ${app.alias}\``;
  throw new InputError('USAGE', message);
}

async function adminOf(
  config: AppConfig,
  contract: AppClass,
  { admin }: DeployFlags,
): Promise<PublicKey | undefined> {
  if (typeof admin === 'string') return toPublicKey(admin, '--admin');
  if (admin === false || !methodsOf(contract).has('changePolicy')) return undefined;
  return (await readOrCreateKey(appAdminKeyPath(config))).toPublicKey();
}
