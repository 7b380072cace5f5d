import { Attestation, Input, Operation, Spec } from '../../src/index.js';

/** The Spec of the frozen requests in tests/fixtures/v1. */
export const adultSpec = Spec(
  { id: Attestation.signature({ age: Number, name: String }), min: Input.public(Number) },
  ({ id, min }) => ({
    assert: Operation.greaterThanOrEqual(Operation.property(id, 'age'), min),
    data: { name: Operation.property(id, 'name') },
  }),
);
