import {
  Bool,
  Field,
  Int64,
  ProvableType,
  PublicKey,
  Signature,
  UInt8,
  UInt32,
  UInt64,
} from 'o1js';
import { InputError } from '../../errors.js';
import { isRecord } from '../../io/json.js';
import { parseType, sameType, type NamedType, type ValueType } from './value-type.js';

/** A type given as plain data, where a bare object would be read as a record of types. */
export class DeclaredType {
  readonly data: ValueType;

  constructor(data: ValueType) {
    this.data = data;
  }
}

const CONSTRUCTORS = new Map<unknown, NamedType>([
  [Number, 'number'],
  [BigInt, 'number'],
  [String, 'string'],
  [Boolean, 'boolean'],
  [Date, 'date'],
  [Array, 'list'],
]);

const O1JS_CLASSES: [abstract new (...args: never[]) => unknown, NamedType][] = [
  [Field, 'field'],
  [Bool, 'boolean'],
  [UInt8, 'uint8'],
  [UInt32, 'uint32'],
  [UInt64, 'uint64'],
  [Int64, 'int64'],
  [PublicKey, 'publicKey'],
  [Signature, 'signature'],
];

/** Plain data for a type written as a name, a constructor, an o1js `Provable`, or a nest of those. */
export function toValueType(declared: unknown): ValueType {
  return parseType(convert(declared));
}

function convert(declared: unknown): unknown {
  if (typeof declared === 'string') return declared;
  if (declared instanceof DeclaredType) return declared.data;
  if (CONSTRUCTORS.has(declared)) return CONSTRUCTORS.get(declared);
  if (Array.isArray(declared)) return sequence(declared.map(convert));
  if (isProvable(declared)) return layoutOf(ProvableType.synthesize(declared));
  if (isRecord(declared)) return record(declared, convert);
  throw new InputError(
    'SPEC_INVALID',
    'a type is a name, a constructor, an o1js Provable, or an object or array of those',
  );
}

function isProvable(declared: unknown): declared is ProvableType<unknown> {
  const type = (declared as { provable?: unknown } | undefined)?.provable ?? declared;
  return typeof (type as { sizeInFields?: unknown } | undefined)?.sizeInFields === 'function';
}

// o1js does not expose a Struct's layout, so it is read from a blank instance.
function layoutOf(blank: unknown): unknown {
  if (typeof blank !== 'object' || blank === null) return 'auxiliary';
  const named = O1JS_CLASSES.find(([type]) => blank instanceof type);
  if (named) return named[1];
  if (Array.isArray(blank)) return sequence(blank.map(layoutOf));
  const type: unknown = blank.constructor;
  if (isRecord(blank) || (type as { _isStruct?: boolean })._isStruct)
    return record(blank, layoutOf);
  if (!isProvable(type)) return 'auxiliary';
  const size = ProvableType.get(type).sizeInFields();
  if ('toBytes' in blank && 'bytes' in blank) return { bytes: size };
  return size === 0 ? 'auxiliary' : { fields: size };
}

function record(members: object, each: (member: unknown) => unknown): unknown {
  return { record: Object.entries(members).map(([key, member]) => [key, each(member)]) };
}

function sequence(items: unknown[]): unknown {
  const [first] = items as ValueType[];
  const isUniform = items.length > 0 && items.every((item) => sameType(item as ValueType, first));
  return isUniform ? { array: first, length: items.length } : record(items, (item) => item);
}
