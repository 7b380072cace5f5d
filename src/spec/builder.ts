import type { Field } from 'o1js';
import { toFields } from '../core/hash.js';
import { claimToJson } from '../credential/claims.js';
import type { Credential, CredentialJson } from '../credential/credential.js';
import { excerpt } from '../io/text.js';
import { registerKind, type AttestationKind, type KindOptions } from './attestations/kind.js';
import type { ProofEvidence } from './attestations/proof.js';
import type { SignatureOptions } from './attestations/signature.js';
import { SpecChecker, toNode, typeNode } from './check.js';
import type { InputDeclaration } from './data.js';
import { Expression, lift } from './expression.js';
import { corrected } from './faults.js';
import { Operation, type ShapeOfOperand } from './operation.js';
import { wrongType } from './operations/definition.js';
import { CheckedSpec, specFromJson, type SpecTypes, type UnknownTypes } from './spec.js';
import { toValueType } from './types/declare.js';
import type { Given, Plain, ShapeOf, TypeDeclaration } from './types/infer.js';
import { castGiven, encode } from './types/values.js';

type Role = InputDeclaration['role'];

/** An input's declaration, with its shape `S` and what is `Supplied` for it. */
export type Declared<R extends Role = Role, S = unknown, Supplied = unknown> = InputDeclaration & {
  role: R;
  /** Never set; it carries the types. */
  types?: { shape: S; supplied: Supplied };
};

type Declarations = Record<string, Declared>;
type Expressions<I extends Declarations> = {
  [K in keyof I]: Expression<NonNullable<I[K]['types']>['shape']>;
};
type Supplies<I extends Declarations, R extends Role> = {
  -readonly [K in keyof I as I[K]['role'] extends R ? K : never]: NonNullable<
    I[K]['types']
  >['supplied'];
};

export type Spec<T extends SpecTypes = SpecTypes> = CheckedSpec<T>;

/**
 * Builds a Spec: named inputs, what is asserted of them, and the `data` that is revealed.
 *
 *     Spec({ id: Attestation.signature({ age: Number }) }, ({ id }) => ({
 *       assert: Operation.greaterThanOrEqual(Operation.property(id, 'age'), 18),
 *     }));
 */
export function Spec<const I extends Declarations, const Data = Record<never, never>>(
  inputs: I,
  logic: (inputs: Expressions<I>) => {
    assert?: Expression<'boolean'> | Expression<'boolean'>[];
    data?: Data;
  },
): Spec<{
  request: Supplies<I, 'public'>;
  secrets: Supplies<I, 'private' | 'attestation'>;
  outputs: Plain<ShapeOfOperand<Data>>;
}> {
  const checked = new SpecChecker(inputs).inputs;
  const expressions = Object.keys(checked).map((name) => [
    name,
    new Expression(typeNode('input', [], name, checked), checked),
  ]);
  const { conditions, data = Operation.record({}) } = readLogic(
    logic(Object.fromEntries(expressions)),
  );
  const condition = conditions.length > 1 ? Operation.and(...conditions) : (conditions[0] ?? true);
  const written = new CheckedSpec({
    inputs,
    assert: toNode(lift(condition).node),
    data: toNode(lift(data).node),
  });
  return new CheckedSpec(corrected(written));
}

/** Whatever a builder's result held that was not read would be a condition dropped in silence. */
function readLogic(result: unknown): { conditions: Expression<'boolean'>[]; data: unknown } {
  const form = 'return { assert: condition, data: output }';
  if (typeof (result as PromiseLike<unknown> | undefined)?.then === 'function')
    wrongType(`a Spec's logic cannot be async; await what it needs first, then ${form}`);
  if (typeof result !== 'object' || result === null)
    wrongType(`a Spec's logic returned no object; ${form}`);
  if (result instanceof Expression || Array.isArray(result))
    wrongType(`a Spec's logic returned a bare condition or value; ${form}`);
  const stray = Object.keys(result).find((key) => key !== 'assert' && key !== 'data');
  if (stray !== undefined)
    wrongType(`a Spec's logic returned the unknown key ${excerpt(stray, 40)}; ${form}`);
  const conditions = 'assert' in result ? [result.assert].flat() : [];
  if (!conditions.every((condition) => condition instanceof Expression)) {
    wrongType(
      "assert takes conditions made with Operation, not undefined or the result of JavaScript's own operators; to assert nothing, leave it out",
    );
  }
  return { conditions, data: (result as { data?: unknown }).data };
}

/** Reads the JSON form of a Spec, as text or data. It runs no code from the data. */
Spec.fromJSON = (json: unknown): Spec<UnknownTypes> => specFromJson(json);

/** Another ZkProgram, as a Spec pins it. */
export interface ProgramPin {
  /** The program's verification key, or its hash. */
  key: { hash: Field | string } | Field | bigint | string;
}

export const Input = {
  /** Set by the verifier, in the request. */
  public<const D extends TypeDeclaration>(
    type: D,
  ): Declared<'public', ShapeOf<D>, Given<ShapeOf<D>>> {
    return { role: 'public', type: toValueType(type) };
  },

  /** Chosen by the owner and never shown. Nobody vouches for it. */
  private<const D extends TypeDeclaration>(
    type: D,
  ): Declared<'private', ShapeOf<D>, Given<ShapeOf<D>>> {
    return { role: 'private', type: toValueType(type) };
  },

  /** Part of the Spec, and so of its key. */
  constant<const D>(
    declared: D,
    value: Given<ShapeOf<D>>,
  ): Declared<'constant', ShapeOf<D>, never> {
    const type = toValueType(declared);
    return { role: 'constant', type, value: claimToJson(castGiven(type, value, ['the constant'])) };
  },

  /** A proof whose public input the Spec decides on, with `Operation.verifyProof`. */
  proof<const In, const Out = Record<never, never>>(
    program: ProgramPin & { publicInput: In; publicOutput?: Out },
  ): Declared<
    'attestation',
    { publicInput: ShapeOf<In>; publicOutput: ShapeOf<Out> },
    ProofEvidence
  > {
    const { publicInput, publicOutput = {} } = program;
    return attestation('proof', { publicInput, publicOutput }, pinOptions(program));
  },
};

export const Attestation = {
  /** An Attesta credential that has at least these attributes. */
  signature<const D extends object>(
    shape: D,
    options: SignatureOptions = {},
  ): Declared<'attestation', ShapeOf<D>, Credential | CredentialJson> {
    return attestation('signature', shape, options);
  },

  /** Data that only the owner asserts. */
  none<const D>(shape: D): Declared<'attestation', ShapeOf<D>, Given<ShapeOf<D>>> {
    return attestation('none', shape, {});
  },

  /**
   * The public output of another program's proof, for exactly this public input. A member `owner`
   * of type `PublicKey` must be the presenter.
   */
  proof<const D>(
    publicOutput: D,
    program: ProgramPin & { publicInput?: readonly (Field | bigint | number)[] },
  ): Declared<'attestation', ShapeOf<D>, ProofEvidence> {
    const publicInput = (program.publicInput ?? []).map(String);
    return attestation('proof', publicOutput, { ...pinOptions(program), publicInput });
  },
};

/**
 * Adds an attestation kind and returns the function that declares it in a Spec. Owner and verifier
 * both run this; a request only names the kind.
 */
export function defineAttestation<Evidence = unknown, Options = KindOptions, Witness = unknown>(
  kind: AttestationKind<Options, Witness>,
): <const D>(
  shape: D,
  options?: Partial<Options>,
) => Declared<'attestation', ShapeOf<D>, Evidence> {
  registerKind(kind);
  return (shape, options = {}) => attestation(kind.name, shape, options);
}

/** A value's fields inside a Spec: what `Operation.hash` hashes and `verifySignature` checks. */
export function fieldsOf<const D>(declared: D, value: Given<ShapeOf<D>>): Field[] {
  const type = toValueType(declared);
  return toFields(encode(type, castGiven(type, value, ['the value'])));
}

function attestation<S, Supplied>(
  kind: string,
  shape: unknown,
  options: object,
): Declared<'attestation', S, Supplied> {
  return { role: 'attestation', kind, type: toValueType(shape), options: options as KindOptions };
}

function pinOptions({ key }: ProgramPin): KindOptions {
  const keyHash = typeof key === 'object' && 'hash' in key ? key.hash : key;
  return { keyHash: keyHash.toString() };
}
