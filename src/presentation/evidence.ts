/** Finds which of an owner's credentials answer a request, and says early why a proof would fail. */
import type { PublicKey } from 'o1js';
import { CLOCK_ALLOWANCE_MS, formatTime, toTime, type TimeLike } from '../core/time.js';
import type { Claim } from '../credential/claims.js';
import { assertWithin } from '../credential/credential.js';
import { AttestaError, InputError, RefusedError } from '../errors.js';
import { own } from '../io/json.js';
import { excerpt } from '../io/text.js';
import { kindOf, type Attested } from '../spec/attestations/kind.js';
import type { AttestationInput, TypedNode } from '../spec/data.js';
import { evaluate, inWords } from '../spec/interpret.js';
import type { MerkleSet } from '../spec/merkle-set.js';
import type { World } from '../spec/operations/definition.js';
import { inputsOf, type SpecTypes } from '../spec/spec.js';
import { cast, castGiven } from '../spec/types/values.js';
import { assertHasMessage } from './request/audience.js';
import type { RegistryView } from './request/registry-view.js';
import { castInputs, type PresentationRequest } from './request/request.js';
import { checkTrusted, viewOf } from './request/trust.js';
import { assertTrueOfWrittenDays } from './written-days.js';

export interface EvidenceOptions<T extends SpecTypes = SpecTypes> {
  /** Credentials in any order; each attestation that `inputs` does not name takes one that fits. */
  credentials?: readonly unknown[];
  /** Private inputs and attestations, by name. */
  inputs?: Partial<T['secrets']>;
  /** Every Merkle set whose root the Spec uses. */
  sets?: readonly MerkleSet[];
  /** The registry's current state, if the request trusts one. */
  registry?: RegistryView;
  /** When the presentation starts to be valid. Default: now. On a local chain, its slot's start. */
  at?: TimeLike;
}

/** A true statement, ready to be signed and proved. */
export interface Evidence {
  world: World;
  view: RegistryView;
  outputs: Claim;
  validFrom: number;
  validUntil: number;
  /** Set if `validFrom` shows that a credential is new: the time from which it would not. */
  newUntil?: number;
}

interface Setting {
  request: PresentationRequest;
  owner: PublicKey;
  view: RegistryView;
  time: number;
}

type Candidate = [name: string, attested: Attested];

const LONGEST_WAIT_MS = 10_000;
const MAX_COMBINATIONS = 256;

/**
 * Throws the reason if the request cannot be proved. It needs no prover and no signature.
 * If a credential starts within seconds, so does the evidence.
 */
export function gatherEvidence(
  request: PresentationRequest,
  owner: PublicKey,
  options: EvidenceOptions,
): Evidence {
  assertHasMessage(request.audience);
  const view = viewOf(request.trust, options.registry);
  const gatherAt = (time: number): Evidence => gather({ request, owner, view, time }, options);
  if (options.at !== undefined) return gatherAt(toTime(options.at, 'at'));
  const now = Date.now();
  // Starting a little early lets a verifier with a slow clock accept the presentation.
  const start = now - CLOCK_ALLOWANCE_MS;
  const early = attempt(() => gatherAt(start));
  if (!(early instanceof AttestaError)) return early;
  // Only a new credential moves the start. If the statement could, the start would leak a bit of it.
  const exact = attempt(() => gatherAt(now));
  if (!(exact instanceof AttestaError)) {
    if (latestStart(exact) > start) return markedNew(exact);
    throw early;
  }
  const soon = attempt(() => gatherAt(now + LONGEST_WAIT_MS));
  if (soon instanceof AttestaError || latestStart(soon) <= now) throw exact;
  // Whole seconds from now: the credential's own start would identify it to its issuer.
  const wait = Math.ceil((latestStart(soon) - now) / 1000) * 1000;
  return markedNew(gatherAt(now + wait));
}

function markedNew(evidence: Evidence): Evidence {
  return { ...evidence, newUntil: latestStart(evidence) + CLOCK_ALLOWANCE_MS };
}

function latestStart({ world }: Evidence): number {
  const used = Object.values(world.attested);
  return Math.max(...used.map(({ validity }) => validity?.validFrom ?? -Infinity));
}

function gather(setting: Setting, options: EvidenceOptions): Evidence {
  const { request, owner, view, time } = setting;
  const given = (options.inputs ?? {}) as Record<string, unknown>;
  const slots = inputsOf(request.spec, 'attestation');
  const privateInputs = Object.entries(given).filter(
    ([name]) => !slots.some(([slot]) => slot === name),
  );
  const inputs = {
    ...request.inputs,
    ...castInputs(request.spec, 'private', Object.fromEntries(privateInputs)),
  };
  for (const [name, input] of Object.entries(request.spec.inputs)) {
    if (input.role === 'constant') inputs[name] = castGiven(input.type, input.value, [name]);
  }

  const choices = slots.map(([name, input]) => {
    const named = own(given, name);
    const offered =
      named !== undefined ? [named] : input.kind === 'none' ? [] : (options.credentials ?? []);
    return candidatesFor(name, input, offered, setting);
  });
  let refusal: AttestaError | undefined;
  for (const combination of combinations(choices)) {
    const data = combination.map(([name, { claims }]) => [
      name,
      cast(request.spec.inputs[name].type, claims, [name]),
    ]);
    const world: World = {
      inputs: { ...inputs, ...Object.fromEntries(data) },
      attested: Object.fromEntries(combination),
      owner,
      time,
      sets: options.sets ?? [],
    };
    const result = attempt(() => evaluateWith(request, world, view));
    if (!(result instanceof AttestaError)) return result;
    refusal ??= result;
  }
  throw refusal;
}

function candidatesFor(
  name: string,
  input: AttestationInput,
  offered: readonly unknown[],
  setting: Setting,
): Candidate[] {
  const results = offered.map((evidence) =>
    attempt(() => readFitting(name, input, evidence, setting)),
  );
  const fitting = results.filter((result): result is Attested => !(result instanceof AttestaError));
  if (fitting.length > 0) return fitting.map((attested) => [name, attested]);
  if (offered.length === 0) throw new InputError('VALUE_MISSING', `nothing was given for ${name}`);
  const errors = results as AttestaError[];
  const ranks = errors.map((error, index) => nearness(input, offered[index], error));
  const nearest = ranks.indexOf(Math.max(...ranks));
  const error = errors[nearest];
  if (offered.length > 1) error.message += ` (credential ${nearest + 1} of ${offered.length})`;
  if (Object.keys(setting.request.spec.inputs).length > 1 && offered.length > 1) {
    error.message = `no credential fits ${name}: ${error.message}`;
  }
  throw error;
}

/** How near a refused credential came to fitting. The nearest is the one that the owner meant. */
function nearness(input: AttestationInput, evidence: unknown, { code }: AttestaError): number {
  if (code === 'FORMAT_UNKNOWN') return 0;
  const attested = attempt(() => kindOf(input).read(evidence, input.options, input.type));
  if (attested instanceof AttestaError) return code.startsWith('SIGNATURE') ? 3 : 1;
  if (attempt(() => cast(input.type, attested.claims, [])) instanceof AttestaError) return 2;
  if (code === 'OWNER_MISMATCH') return 4;
  return code === 'ISSUER_UNTRUSTED' ? 5 : 6;
}

function readFitting(
  name: string,
  input: AttestationInput,
  evidence: unknown,
  setting: Setting,
): Attested {
  const attested = kindOf(input).read(evidence, input.options, input.type);
  if (attested.owner?.equals(setting.owner).not().toBoolean()) {
    throw new RefusedError(
      'OWNER_MISMATCH',
      'the credential belongs to another owner than this key',
    );
  }
  if (attested.issued) checkTrusted(attested.issued, setting.view);
  if (attested.validity) {
    assertWithin(attested.validity, setting.time);
    const { lifetime } = setting.request;
    if (attested.validity.validUntil < setting.time + lifetime * 1000) {
      const expiry = formatTime(attested.validity.validUntil);
      throw new RefusedError(
        'EXPIRED',
        `the credential expires at ${expiry}, within the presentation's lifetime of ${lifetime} s`,
      );
    }
  }
  const unfit = attempt(() => cast(input.type, attested.claims, [name]));
  if (unfit instanceof AttestaError) throw new RefusedError('CREDENTIAL_UNFIT', unfit.message);
  return attested;
}

function evaluateWith(request: PresentationRequest, world: World, view: RegistryView): Evidence {
  const { spec } = request;
  const words = (node: TypedNode): string =>
    excerpt(inWords(node, { inputs: spec.inputs, values: request.inputs }), 400);
  const valueOf = (node: TypedNode): Claim => {
    const value = attempt(() => evaluate(node, world));
    if (!(value instanceof AttestaError)) return value;
    value.message += ` (in: ${words(node)})`;
    throw value;
  };
  const failed = spec.conditions.find((condition) => valueOf(condition) !== true);
  if (failed)
    throw new RefusedError('STATEMENT_FALSE', `this condition does not hold: ${words(failed)}`);
  const outputs = valueOf(spec.data);
  assertTrueOfWrittenDays(spec, world);
  const validUntil = world.time + request.lifetime * 1000;
  return { world, view, outputs, validFrom: world.time, validUntil };
}

/** Ways to pick one candidate for each attestation, those that repeat no credential first. */
function combinations(choices: Candidate[][]): Candidate[][] {
  const repeats = (picked: Candidate[]): number =>
    picked.length - new Set(picked.map(([, attested]) => attested.issued?.id ?? attested)).size;
  return choices.reduce<Candidate[][]>(
    (partial, candidates) =>
      partial
        .flatMap((picked) => candidates.map((candidate) => [...picked, candidate]))
        .sort((a, b) => repeats(a) - repeats(b))
        .slice(0, MAX_COMBINATIONS),
    [[]],
  );
}

function attempt<T>(work: () => T): T | AttestaError {
  try {
    return work();
  } catch (error) {
    if (error instanceof AttestaError) return error;
    throw error;
  }
}
