import { Field, type JsonProof, type PublicKey } from 'o1js';
import { z } from 'zod';
import { claimToJson, toClaim, type Claim } from '../credential/claims.js';
import { InputError, JunkError } from '../errors.js';
import type { Json } from '../io/json.js';
import { fieldText, parseVersioned } from '../io/versioned.js';
import { Statement } from './circuit/statement.js';

export interface ProofData {
  /** `pickles` proofs are recursive; `kimchi` ones answer an `offChainOnly` request. */
  system: 'pickles' | 'kimchi';
  maxProofsVerified: 0 | 1 | 2;
  /** Base64. */
  data: string;
}

/** Opens the statement's `ownerTag`. It is the owner's secret, and only composition needs it. */
export interface OwnerOpening {
  owner: PublicKey;
  blinding: Field;
}

export interface PresentationJson {
  format: 'attesta-presentation';
  version: 1;
  outputs: Json;
  statement: Record<keyof Statement, string>;
  proof: ProofData;
}

const STATEMENT_KEYS = Object.keys(Statement.empty()) as [keyof Statement];

const schema = z.strictObject({
  outputs: z.unknown(),
  statement: z.record(z.enum(STATEMENT_KEYS), fieldText),
  proof: z.strictObject({
    system: z.enum(['pickles', 'kimchi']),
    maxProofsVerified: z.literal([0, 1, 2]),
    data: z.base64().max(200_000),
  }),
});

/** A proof of a request. Nothing in it is to be believed until `verify` or a contract accepts it. */
export class Presentation<Outputs = unknown> {
  readonly statement: Statement;
  readonly outputs: Outputs;
  readonly proof: ProofData;
  /** Present where the proof was made. The JSON form leaves it out. */
  readonly opening: OwnerOpening | undefined;

  constructor(statement: Statement, outputs: Outputs, proof: ProofData, opening?: OwnerOpening) {
    this.statement = statement;
    this.outputs = outputs;
    this.proof = proof;
    // Not enumerable, so that it is not logged or copied by accident.
    Object.defineProperty(this, 'opening', { value: opening });
  }

  /**
   * Reads the JSON form, as text or data. It comes from a stranger, so junk is a `RefusedError`.
   * An owner who kept the opening may attach it again.
   */
  static fromJSON(json: unknown, opening?: OwnerOpening): Presentation {
    try {
      const { statement, outputs, proof } = parseVersioned('presentation', 1, schema, json);
      const fields = STATEMENT_KEYS.map((key) => Field(statement[key]));
      const claimed = toClaim(outputs, ['outputs']);
      return new Presentation(Statement.fromFields(fields), claimed, proof, opening);
    } catch (cause) {
      if (!(cause instanceof InputError)) throw cause;
      throw new JunkError(cause.code, cause.message, { cause });
    }
  }

  /** Unique to this presentation, and unchanged by any re-encoding of its proof. */
  get id(): string {
    return this.statement.ownerTag.toString();
  }

  /** Null if the request has no scope. */
  get nullifier(): string | null {
    return this.statement.scope.toBigInt() === 0n ? null : this.statement.nullifier.toString();
  }

  /** The proof as o1js reads it. */
  toJsonProof(): JsonProof {
    const { maxProofsVerified, data } = this.proof;
    const publicInput = Statement.toFields(this.statement).map(String);
    return { publicInput, publicOutput: [], maxProofsVerified, proof: data };
  }

  toJSON(): PresentationJson {
    const statement = STATEMENT_KEYS.map((key) => [key, this.statement[key].toString()]);
    return {
      format: 'attesta-presentation',
      version: 1,
      outputs: claimToJson(this.outputs as Claim),
      statement: Object.fromEntries(statement),
      proof: this.proof,
    };
  }
}
