import { existsSync } from 'node:fs';
import { toPublicKey } from '../../core/keys.js';
import { InputError } from '../../errors.js';
import { requestFormat } from '../../formats/index.js';
import { readSpec, type ReadSpec } from '../../frontends/index.js';
import { readJsonFile, readTextFile, writeJsonFile } from '../../io/files.js';
import { pinKey } from '../../presentation/program.js';
import type { AudienceOptions } from '../../presentation/request/audience.js';
import { describeRequest } from '../../presentation/request/explain.js';
import { PresentationRequest } from '../../presentation/request/request.js';
import type { TrustOptions } from '../../presentation/request/trust.js';
import type { AttestationInput } from '../../spec/data.js';
import { needsIssuers } from '../../spec/spec.js';
import type { ValueType } from '../../spec/types/value-type.js';
import type { AppAsker } from '../app/open.js';
import { findConfig } from '../deployment/config.js';
import { wholeNumber } from '../flag-values.js';
import { report, withProgress, type JsonFlag } from '../output.js';
import { networkNamed } from './chain-state.js';
import { parseInputs } from './inputs.js';
import { checkOut } from '../out-file.js';
import type { MessageFlags } from './request-file.js';

interface RequestFlags extends JsonFlag, MessageFlags {
  spec?: string;
  rule?: string[];
  input?: string[];
  reveal?: string[];
  type?: string;
  issuer?: string[];
  network?: string;
  audience?: string;
  app?: string;
  method?: string;
  revocationDelay?: string;
  keyHash?: string;
  scope?: string;
  lifetime?: string;
  offChainOnly?: boolean;
  format?: string;
  schema?: string;
  out: string;
}

/** A zkApp's network may have no registry. */
interface Network {
  name: string;
  registryAddress?: string;
}

export async function request(flags: RequestFlags): Promise<void> {
  const { out, scope, offChainOnly, keyHash } = flags;
  await checkOut(out, [flags.spec, flags.schema]);
  const { spec, inputs } = await specFrom(flags);
  const app = await appFrom(flags);
  const network =
    app?.network ?? (flags.network === undefined ? undefined : await networkNamed(flags.network));
  const created = PresentationRequest.create({
    spec,
    inputs: parseInputs(spec, 'verifier', flags.input, inputs),
    ...trustFrom(flags, network, needsIssuers(spec)),
    audience: app
      ? { ...app.audience, message: flags.message, sender: flags.sender }
      : audienceFrom(flags, network),
    revocationDelay: wholeNumber(flags.revocationDelay, '--revocation-delay'),
    keyHash,
    lifetime: flags.lifetime === undefined ? undefined : Number(flags.lifetime),
    scope,
    offChainOnly,
  });
  const needsKey = flags.app !== undefined && keyHash === undefined;
  await writeJsonFile(
    out,
    needsKey ? await withProgress('Compiling', () => pinKey(created)) : created,
  );
  const { asker, warnings } = describeRequest(created);
  report(
    flags,
    { file: out, specHash: spec.hash.toString(), warnings },
    `Wrote ${out}: a request from ${asker}`,
  );
}

async function appFrom({
  app,
  method,
  network,
  keyHash,
  issuer,
}: RequestFlags): Promise<AppAsker | undefined> {
  if (app !== undefined && !/^\s*B62/.test(app) && existsSync(findConfig())) {
    const { appAsker } = await import('../app/open.js');
    const asker = await appAsker(app, { method, network, trustsRegistry: issuer === undefined });
    if (asker !== undefined) return asker;
  }
  if (method !== undefined) throw usage("--method needs --app with a zkApp's alias in config.json");
  if (keyHash !== undefined && app === undefined) throw usage('--key-hash needs --app');
  return undefined;
}

async function specFrom(flags: RequestFlags): Promise<ReadSpec> {
  const { spec: path, rule: rules, reveal, type, format: name = 'attesta' } = flags;
  if (!path && !rules && !reveal) throw usage('say what to prove, with --spec or --rule');
  if (type !== undefined && name === 'mina-attestations') {
    throw usage('--type: mina-attestations credentials have no type');
  }
  const plain = requestFormat(name);
  const format =
    flags.schema === undefined
      ? plain
      : await readJsonFile(flags.schema, (schema) => requestFormat(name, schema));
  let isFormatUsed = false;
  const attestation = (shape: ValueType): AttestationInput => {
    isFormatUsed = true;
    const input = format.attestation(shape);
    return type === undefined ? input : { ...input, options: { ...input.options, type } };
  };
  const read = (text?: string): ReadSpec =>
    readSpec({ text, rules, reveal, attestation, attributeType: format.attributeType });
  const result = path === undefined ? read() : await readTextFile(path, read);
  // A verifier must never believe in a restriction that was dropped.
  if (!isFormatUsed && (type !== undefined || name !== 'attesta')) {
    throw usage(
      `${path}: this Spec declares its own attestations, so --type and --format do not apply`,
    );
  }
  return result;
}

function trustFrom(
  flags: RequestFlags,
  network: Network | undefined,
  isNeeded: boolean,
): TrustOptions {
  if (flags.issuer !== undefined) {
    if (network !== undefined && flags.app === undefined) {
      throw usage("trust either --issuer or --network's registry, not both");
    }
    return { issuers: flags.issuer.map((address) => toPublicKey(address, '--issuer')) };
  }
  if (network?.registryAddress === undefined && isNeeded) {
    throw new InputError(
      'TRUST_INVALID',
      network
        ? `${network.name} has no registry; say whom you trust, with --issuer ADDRESS`
        : 'say whom you trust, with --issuer ADDRESS or --network ALIAS',
    );
  }
  return { registry: network?.registryAddress };
}

function audienceFrom(flags: RequestFlags, network: Network | undefined): AudienceOptions {
  const { audience, app, message, sender } = flags;
  if (app !== undefined) {
    if (network === undefined)
      throw usage("--app needs --network, unless it is a zkApp's alias in config.json");
    return { network: network.name, app, message, sender };
  }
  if (audience === undefined) throw usage('say who asks, with --audience ORIGIN or --app ADDRESS');
  if (message !== undefined || sender !== undefined)
    throw usage('--message and --sender need --app');
  return audience;
}

function usage(message: string): InputError {
  return new InputError('USAGE', message);
}
