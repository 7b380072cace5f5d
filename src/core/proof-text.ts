/**
 * Native code believes the sizes in a Pickles proof, and aborts the process over a large one. So a
 * proof is read here first. Only the one spelling that o1js writes is accepted, which leaves the
 * OCaml reader no comment, escape or reordering to understand differently.
 */
import { Field, Scalar, type JsonProof } from 'o1js';
import { InputError } from '../errors.js';
import { isOnCurve, strictBase64 } from './encodings.js';
import { isFieldText } from './field.js';

/** The largest honest proof has about 39,000. */
const MAX_CHARACTERS = 50_000;

/** OCaml's spellings of the bytes 8 to 16: no program is smaller, and no larger one fits Mina. */
const DOMAIN_LOG2 = /"\\(?:b|t|n|011|012|r|014|015|016)"/y;

/** Throws `PROOF_MALFORMED`, or returns a proof that o1js may be given. */
export function checkedProof(json: JsonProof): JsonProof {
  try {
    const { publicInput, publicOutput, maxProofsVerified, proof } = json;
    if (![...publicInput, ...publicOutput].every(isFieldText)) throw new Error('not a field');
    if (![0, 1, 2].includes(maxProofsVerified)) throw new Error('too many inner proofs');
    const text = new Cursor(strictBase64(proof, MAX_CHARACTERS));
    PROOFS[maxProofsVerified](text);
    if (!text.isAtEnd) throw new Error('text follows the proof');
    return { publicInput, publicOutput, maxProofsVerified, proof };
  } catch (cause) {
    throw new InputError('PROOF_MALFORMED', 'the proof cannot be read', { cause });
  }
}

class Cursor {
  private offset = 0;

  constructor(private readonly text: string) {}

  get isAtEnd(): boolean {
    return this.offset === this.text.length;
  }

  get isAtClose(): boolean {
    return this.text[this.offset] === ')';
  }

  skip(literal: string): void {
    if (!this.text.startsWith(literal, this.offset)) this.fail(literal);
    this.offset += literal.length;
  }

  take(pattern: RegExp): string {
    pattern.lastIndex = this.offset;
    const found = pattern.exec(this.text)?.[0] ?? this.fail(pattern.source);
    this.offset += found.length;
    return found;
  }

  /** An unquoted atom, which one space parts from an atom before it. */
  word(pattern: RegExp): string {
    if (!'()'.includes(this.text[this.offset - 1])) this.skip(' ');
    return this.take(pattern);
  }

  fail(expected: string): never {
    throw new Error(`expected ${expected} at character ${this.offset}`);
  }
}

type Rule = (text: Cursor) => unknown;

function list(item: Rule, least: number, most = least): Rule {
  return (text) => {
    text.skip('(');
    for (let count = 0; count < least || (count < most && !text.isAtClose); count++) item(text);
    text.skip(')');
  };
}

function record(members: Record<string, Rule>): Rule {
  return (text) => {
    text.skip('(');
    for (const [name, member] of Object.entries(members)) {
      text.skip(`(${name}`);
      member(text);
      text.skip(')');
    }
    text.skip(')');
  };
}

function each(names: string, rule: Rule): Record<string, Rule> {
  return Object.fromEntries(names.split(' ').map((name) => [name, rule]));
}

function element(modulus: bigint): (text: Cursor) => bigint {
  return (text) => {
    const value = BigInt(text.word(/0x[0-9A-F]{64}/y));
    return value < modulus ? value : text.fail('a field element');
  };
}

function point(modulus: bigint): Rule {
  const coordinate = element(modulus);
  return (text) => {
    text.skip('(');
    if (!isOnCurve(coordinate(text), coordinate(text), modulus)) text.fail('a point of the curve');
    text.skip(')');
  };
}

const optional = (item: Rule): Rule => list(item, 0, 1);
const limb: Rule = (text) => text.word(/[0-9a-f]{16}/y);
const challenge = list(limb, 2);
const scalarChallenge = record({ inner: challenge });
const challenges = (rounds: number): Rule =>
  list(record({ prechallenge: scalarChallenge }), rounds);

// A proof wraps a step proof. Each has its points over the field of the other's scalars.
const [stepScalar, wrapScalar] = [element(Field.ORDER), element(Scalar.ORDER)];
const [stepPoint, wrapPoint] = [point(Scalar.ORDER), point(Field.ORDER)];
const [STEP_ROUNDS, WRAP_ROUNDS] = [16, 15];
const stepEvaluation = list(list(stepScalar, 1), 2);

const evaluations = (evaluation: Rule): Record<string, Rule> => ({
  ...each('w coefficients', list(evaluation, 15)),
  z: evaluation,
  s: list(evaluation, 6),
  ...each('generic_selector poseidon_selector complete_add_selector', evaluation),
  ...each('mul_selector emul_selector endomul_scalar_selector', evaluation),
});

const deferredValues = record({
  plonk: record({
    alpha: scalarChallenge,
    ...each('beta gamma', challenge),
    zeta: scalarChallenge,
    joint_combiner: optional(scalarChallenge),
    feature_flags: record(
      each(
        'range_check0 range_check1 foreign_field_add foreign_field_mul xor rot lookup runtime_tables',
        (text) => text.word(/true|false/y),
      ),
    ),
  }),
  bulletproof_challenges: challenges(STEP_ROUNDS),
  branch_data: record({
    proofs_verified: (text) => text.word(/N[012]/y),
    domain_log2: (text) => text.take(DOMAIN_LOG2),
  }),
});

const ifUsed = optional(stepEvaluation);
const stepEvaluations = record({
  evals: record({
    public_input: list(stepScalar, 2),
    evals: record({
      ...evaluations(stepEvaluation),
      ...each('range_check0_selector range_check1_selector', ifUsed),
      ...each('foreign_field_add_selector foreign_field_mul_selector', ifUsed),
      ...each('xor_selector rot_selector lookup_aggregation lookup_table', ifUsed),
      lookup_sorted: list(ifUsed, 5),
      ...each('runtime_lookup_table runtime_lookup_table_selector', ifUsed),
      ...each('xor_lookup_selector lookup_gate_lookup_selector', ifUsed),
      ...each('range_check_lookup_selector foreign_field_mul_lookup_selector', ifUsed),
    }),
  }),
  ft_eval1: stepScalar,
});

const wrapProof = record({
  commitments: record({
    w_comm: list(wrapPoint, 15),
    z_comm: wrapPoint,
    t_comm: list(wrapPoint, 7),
  }),
  evaluations: record(evaluations(list(wrapScalar, 2))),
  ft_eval1: wrapScalar,
  bulletproof: record({
    lr: list(list(wrapPoint, 2), WRAP_ROUNDS),
    ...each('z_1 z_2', wrapScalar),
    ...each('delta challenge_polynomial_commitment', wrapPoint),
  }),
});

const PROOFS = [0, 1, 2].map((width) =>
  record({
    statement: record({
      proof_state: record({
        deferred_values: deferredValues,
        sponge_digest_before_evaluations: list(limb, 4),
        messages_for_next_wrap_proof: record({
          challenge_polynomial_commitment: stepPoint,
          old_bulletproof_challenges: list(challenges(WRAP_ROUNDS), width),
        }),
      }),
      messages_for_next_step_proof: record({
        app_state: record({}),
        challenge_polynomial_commitments: list(wrapPoint, 0, width),
        old_bulletproof_challenges: list(challenges(STEP_ROUNDS), 0, width),
      }),
    }),
    prev_evals: stepEvaluations,
    proof: wrapProof,
  }),
);
