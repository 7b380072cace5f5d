import type { Claim } from '../../credential/claims.js';
import { AttestaError, InputError } from '../../errors.js';
import { parseInputText } from '../../frontends/index.js';
import { excerpt } from '../../io/text.js';
import type { InputDeclaration } from '../../spec/data.js';
import type { CheckedSpec } from '../../spec/spec.js';
import { namedValues } from '../values.js';

const IS_TYPED_BY = {
  verifier: (input: InputDeclaration) => input.role === 'public',
  owner: (input: InputDeclaration) =>
    input.role === 'private' || (input.role === 'attestation' && input.kind === 'none'),
};

/** Reads each `--input NAME=VALUE` as the type that the Spec gives it. None may be left out. */
export function parseInputs(
  spec: CheckedSpec,
  party: keyof typeof IS_TYPED_BY,
  pairs: string[] | undefined,
  defaults: Record<string, Claim> = {},
): Record<string, Claim> {
  const wanted = new Map(
    Object.entries(spec.inputs).filter(([, input]) => IS_TYPED_BY[party](input)),
  );
  const values = new Map(Object.entries(defaults));
  for (const [name, text] of namedValues('--input', pairs)) {
    const input = wanted.get(name);
    if (input === undefined) {
      const known = [...wanted.keys()].join(', ') || 'none';
      throw new InputError(
        'VALUE_INVALID',
        `--input ${excerpt(name, 64)}: the Spec takes no such input from the ${party} (it takes: ${known})`,
      );
    }
    try {
      values.set(name, parseInputText(input.type, text));
    } catch (error) {
      if (error instanceof AttestaError) error.message = `--input ${name}: ${error.message}`;
      throw error;
    }
  }
  const missing = [...wanted.keys()].find((name) => !values.has(name));
  if (missing !== undefined) {
    throw new InputError(
      'VALUE_MISSING',
      `the input ${missing} is missing; give --input ${missing}=VALUE`,
    );
  }
  return Object.fromEntries(values);
}
