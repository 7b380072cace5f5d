import { InputError } from '../errors.js';

export const MODULUS = 0x40000000000000000000000000000000224698fc094cf91b992d30ed00000001n;

/** The field element that stands for a signed integer. */
export function mod(value: bigint): bigint {
  return ((value % MODULUS) + MODULUS) % MODULUS;
}

/** The signed integer that a field element stands for. */
export function signed(element: bigint): bigint {
  return element > MODULUS / 2n ? element - MODULUS : element;
}

/** True for decimal text below the modulus. Reducing larger text would give one value two forms. */
export function isFieldText(text: unknown): text is string {
  return typeof text === 'string' && /^\d{1,78}$/.test(text) && BigInt(text) < MODULUS;
}

export function parseField(text: unknown, name: string): bigint {
  if (!isFieldText(text)) {
    throw new InputError('FIELD_INVALID', `${name} must be decimal text below the field modulus`);
  }
  return BigInt(text);
}
