import type { Bool, Field, PublicKey } from 'o1js';
import type { Claim } from '../../credential/claims.js';
import { InputError } from '../../errors.js';
import type { Json } from '../../io/json.js';
import { excerpt } from '../../io/text.js';
import type { AttestationInput } from '../data.js';
import type { ValueType } from '../types/value-type.js';

export type KindOptions = { [key: string]: Json };

/** What the owner's evidence says, as plain values. */
export interface Attested<Witness = unknown> {
  /** At least the attributes that the Spec's shape names. */
  claims: Claim;
  owner?: PublicKey;
  /** `type` is what a registry must grant the issuer; `id` is what the issuer revokes by. */
  issued?: { issuer: PublicKey; type: string; id: bigint };
  validity?: { validFrom: number; validUntil: number };
  /** Handed back to the kind's circuit. */
  witness: Witness;
}

/**
 * The same, proved. The core constrains the owner to be the presenter, the issuer to be trusted for
 * the type, the id to be unrevoked, and the validity to cover the presentation.
 */
export interface AttestedFields {
  /** The shape's fields, each constrained to its type. */
  data: Field[];
  owner?: PublicKey;
  issued?: { issuer: PublicKey; type: Field; id: Field };
  validity?: { validFrom: Field; validUntil: Field };
  hasPath?(path: string[]): Bool;
}

export interface KindContext<Options, Witness> {
  shape: ValueType;
  options: Options;
  /** The prover's evidence. Call it only inside a witness; nothing it returns is trusted. */
  attested(): Attested<Witness>;
}

/** A way to vouch for data. `Options` is plain JSON, which travels in the Spec. */
export interface AttestationKind<Options = KindOptions, Witness = unknown> {
  name: string;
  /** Whether `circuit` returns `issued`; a request must then name whom it trusts. */
  hasIssuer: boolean;
  /** Whether `circuit` returns `hasPath`, which `exists` needs. */
  provesAbsence?: boolean;
  /** How many proofs `circuit` verifies. A Spec has room for two. */
  proofs?: number;
  /** Checks options from a stranger, and that the shape suits this kind. Returns them normalised. */
  parseOptions(options: KindOptions, shape: ValueType): Options;
  /** Reads and checks evidence, or throws why it does not fit. This only gives early errors. */
  read(evidence: unknown, options: Options, shape: ValueType): Attested<Witness>;
  /** Slow work on the witness that `circuit` needs, done once the statement is known to hold. */
  prepare?(witness: Witness, options: Options, shape: ValueType): Promise<void>;
  circuit(context: KindContext<Options, Witness>): AttestedFields;
  /** For the owner: what vouches for the data, and each guarantee that it lacks. */
  words(options: Options, shape: ValueType): { source: string; caveats: string[] };
  /** An upper bound on the rows of `circuit`. */
  rows(options: Options, shape: ValueType): number;
}

const kinds = new Map<string, AttestationKind>();

export function registerKind<Options, Witness>(kind: AttestationKind<Options, Witness>): void {
  if (kinds.has(kind.name)) {
    throw new InputError(
      'SPEC_INVALID',
      `an attestation kind named ${excerpt(kind.name)} already exists`,
    );
  }
  kinds.set(kind.name, kind as unknown as AttestationKind);
}

/** A Spec names a kind; only code that this process registered can run. */
export function kindOf({ kind: name }: Pick<AttestationInput, 'kind'>): AttestationKind {
  const kind = kinds.get(name);
  if (kind === undefined) {
    const known = [...kinds.keys()].join(', ');
    throw new InputError(
      'SPEC_INVALID',
      `unknown attestation kind ${excerpt(name)} (known: ${known})`,
    );
  }
  return kind;
}
