import { defineAttestation, type Declared } from '../spec/builder.js';
import type { ShapeOf } from '../spec/types/infer.js';
import { minaAttestationsKind, type MinaAttestationsOptions } from './mina-attestations/kind.js';
import { zcredKind, type ZcredOptions } from './zcred/kind.js';

/** A credential's JSON, as text or data. */
type Evidence = string | object;

const minaAttestations = defineAttestation(minaAttestationsKind);
const zcred = defineAttestation(zcredKind);

/** Credentials from other systems, with their original signature checked in the circuit. */
export const ForeignAttestation = {
  /** A native mina-attestations credential whose `data` has at least these attributes. */
  minaAttestations<const D extends object>(
    shape: D,
    options: MinaAttestationsOptions,
  ): Declared<'attestation', ShapeOf<D>, Evidence> {
    return minaAttestations(shape, options) as Declared<'attestation', ShapeOf<D>, Evidence>;
  },

  /** A zcred credential with a Mina subject. The shape names some of the schema's attributes. */
  zcred<const D extends object>(
    shape: D,
    options: ZcredOptions,
  ): Declared<'attestation', ShapeOf<D>, Evidence> {
    return zcred(shape, options) as Declared<'attestation', ShapeOf<D>, Evidence>;
  },
};
