import { expect } from '@jest/globals';
import { Provable, type PrivateKey } from 'o1js';
import { WEAKNESSES } from '../../src/formats/foreign.js';
import { PresentationRequest, Spec } from '../../src/index.js';
import { toFields } from '../../src/core/hash.js';
import { kindOf } from '../../src/spec/attestations/kind.js';
import { hashOutputs } from '../../src/presentation/circuit/statement.js';
import { encode } from '../../src/spec/types/values.js';
import { honestWitness, runCircuit, signAgain } from './circuit.js';
import { addressOf, audience, issuer, owner } from './people.js';

export const accept = WEAKNESSES;
export const at = '2026-01-01T00:00:00Z';

export const failing = (code: string, message: RegExp = /./) =>
  expect.objectContaining({ code, message: expect.stringMatching(message) });

/** A request that reveals every attribute that one attestation, `id`, declares. */
export function revealing(id: any, issuers: any[] = [addressOf(issuer)]): any {
  const spec = Spec({ id }, ({ id }) => ({ data: id }));
  return PresentationRequest.create({ spec, issuers, audience } as any);
}

/** Runs the circuit on an honest witness, and returns what it revealed. */
export async function revealed(request: any, credential: unknown, key: PrivateKey = owner) {
  const honest = await honestWitness(request, key, { credentials: [credential], at });
  await runCircuit(request.spec, honest);
  return honest.witness.world.inputs.id;
}

/**
 * Runs the circuit after `tamper` has changed what the kind read from an honest credential. The
 * owner then signs for the changed claims, so only the kind's own constraints are left to object.
 */
export async function runTampered(
  request: any,
  credential: unknown,
  tamper: (attested: any, statement: any) => void,
) {
  const run = await honestWitness(request, owner, { credentials: [credential], at });
  const attested = run.witness.world.attested.id;
  tamper(attested, run.statement);
  run.statement.outputsHash = hashOutputs(
    toFields(encode(request.spec.data.type, attested.claims)),
  );
  signAgain(run, owner);
  return runCircuit(request.spec, run);
}

/** The rows of a kind's circuit, and the bound that it declares. */
export async function rowsOf({ spec }: any) {
  const { type: shape, options } = spec.inputs.id;
  const kind = kindOf(spec.inputs.id);
  const { rows } = await Provable.constraintSystem(async () => {
    await kind.circuit({ shape, options, attested: undefined as any });
  });
  return { rows, bound: kind.rows(options, shape) };
}
