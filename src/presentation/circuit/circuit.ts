import { Field, Provable, type PublicKey } from 'o1js';
import { toFields } from '../../core/hash.js';
import { InputError } from '../../errors.js';
import { assertBits } from '../../gadgets/range.js';
import { assertTime } from '../../gadgets/calendar.js';
import { kindOf, type AttestedFields } from '../../spec/attestations/kind.js';
import type { AttestationInput } from '../../spec/data.js';
import { constrain } from '../../spec/interpret.js';
import type { CircuitWorld, World } from '../../spec/operations/definition.js';
import { inputsOf, type CheckedSpec } from '../../spec/spec.js';
import { castGiven, encode, sizeOf, witnessValue } from '../../spec/types/values.js';
import { constrainOwner, type OwnerWitness } from './owner.js';
import type { RegistryView } from '../request/registry-view.js';
import { hashInputs, hashOutputs, TIME_BITS, type Statement } from './statement.js';
import { constrainTrusted } from '../request/trust.js';

/** Everything that the prover knows. The circuit trusts none of it. */
export interface PresentationWitness {
  world: World;
  owner: OwnerWitness;
  view: RegistryView;
}

/** The circuit of every Spec. `witness` is called only while proving. */
export function constrainPresentation(
  spec: CheckedSpec,
  statement: Statement,
  witness: () => PresentationWitness,
): void {
  const badWindow = "the presentation's window is invalid";
  assertBits(statement.validFrom, TIME_BITS, badWindow);
  assertBits(statement.validUntil.sub(statement.validFrom), TIME_BITS, badWindow);
  assertTime(statement.validUntil);

  const owner = constrainOwner(statement, () => witness().owner);
  const world: CircuitWorld = {
    inputs: {},
    attested: {},
    owner,
    time: statement.validFrom,
    plain: () => witness().world,
  };
  for (const [name, input] of Object.entries(spec.inputs)) {
    if (input.role === 'attestation') {
      const attested = kindOf(input).circuit({
        shape: input.type,
        options: input.options,
        attested: () => world.plain().attested[name],
      });
      assertKindKeptItsWord(input, attested);
      bindToPresentation(attested, owner, statement, () => witness().view);
      world.attested[name] = attested;
      world.inputs[name] = attested.data;
    } else if (input.role === 'constant') {
      world.inputs[name] = toFields(encode(input.type, castGiven(input.type, input.value, [name])));
    } else {
      world.inputs[name] = witnessValue(input.type, () => world.plain().inputs[name]);
    }
  }

  const publicInputs = inputsOf(spec, 'public').flatMap(([name]) => world.inputs[name]);
  hashInputs(Field(spec.hash), publicInputs).assertEquals(
    statement.inputsHash,
    'the public inputs are not those of the statement',
  );
  for (const condition of spec.conditions) {
    assertCondition(constrain(condition, world)[0]);
  }
  hashOutputs(constrain(spec.data, world)).assertEquals(
    statement.outputsHash,
    'the outputs are not those of the statement',
  );
}

function bindToPresentation(
  attested: AttestedFields,
  owner: PublicKey,
  statement: Statement,
  view: () => RegistryView,
): void {
  attested.owner?.equals(owner).assertTrue('the credential belongs to another owner');
  if (attested.issued) constrainTrusted(attested.issued, statement, view);
  if (attested.validity) {
    // A negative difference wraps around the modulus, far past 64 bits.
    assertBits(
      statement.validFrom.sub(attested.validity.validFrom),
      64,
      'the credential is not yet valid',
    );
    assertBits(
      attested.validity.validUntil.sub(statement.validUntil),
      64,
      'the credential has expired',
    );
  }
}

// A condition that folds to the constant false must fail when proved, not when compiled.
function assertCondition(condition: Field): void {
  const variable = condition.isConstant() ? Provable.witness(Field, () => condition) : condition;
  if (condition.isConstant()) variable.assertEquals(condition);
  variable.assertEquals(1, 'the statement is false');
}

function assertKindKeptItsWord(input: AttestationInput, attested: AttestedFields): void {
  const kind = kindOf(input);
  if (
    attested.data.length !== sizeOf(input.type) ||
    kind.hasIssuer !== (attested.issued !== undefined)
  ) {
    throw new InputError(
      'SPEC_INVALID',
      `the circuit of kind ${kind.name} does not match its shape or its hasIssuer`,
    );
  }
}
