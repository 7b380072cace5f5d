/** What an owner agrees to in a `GatedContract`: one method, and a typed message for it. */
import { Bool, Field, Poseidon, ProvableType, PublicKey, UInt8, UInt32, UInt64 } from 'o1js';
import { z } from 'zod';
import { Domain } from '../../core/domains.js';
import { domainTag, hashText, toFields } from '../../core/hash.js';
import { structOf, type StructOf } from '../../core/struct.js';
import { claimToJson } from '../../credential/claims.js';
import { InputError } from '../../errors.js';
import { canonicalJson, isRecord, own, parseJson, type Json } from '../../io/json.js';
import { excerpt, quoted } from '../../io/text.js';
import { claimWords, keyWords } from '../../spec/operations/structure.js';
import { castGiven, encode } from '../../spec/types/values.js';

type Leaf = 'publicKey' | 'field' | 'boolean' | 'uint8' | 'uint32' | 'uint64';

const LEAVES: Record<Leaf, abstract new (...args: never[]) => unknown> = {
  publicKey: PublicKey,
  field: Field,
  boolean: Bool,
  uint8: UInt8,
  uint32: UInt32,
  uint64: UInt64,
};

/** A message's hash covers its type, so a request cannot rename a member or swap two choices. */
export type MessageType = Leaf | { choice: string[] } | { record: [string, MessageType][] };

export interface Call {
  method: string;
  type: MessageType;
  /** Absent until the owner has chosen it. */
  value?: Json;
}

export const NO_MESSAGE: MessageType = { record: [] };

const MAX_TYPE_CHARACTERS = 4_096;
const MAX_LEVELS = 4;
const label = z.string().regex(/^\P{Cs}{1,128}$/u);

function typeSchema(levels: number): z.ZodType<MessageType> {
  const single = z.union([
    z.literal(Object.keys(LEAVES) as Leaf[]),
    z.strictObject({ choice: z.array(label).min(1) }),
  ]);
  if (levels === 0) return single;
  const members = z.array(z.tuple([label, typeSchema(levels - 1)]));
  return z.union([single, z.strictObject({ record: members })]);
}

export const callSchema: z.ZodType<Call> = z.strictObject({
  method: z.string(),
  type: typeSchema(MAX_LEVELS),
  value: z.custom<Json>().optional(),
});

/** One of a fixed list of answers, as a method argument. */
export interface Chosen<Label extends string = string> {
  /** The answer's place in the list. */
  index: Field;
  is(label: Label): Bool;
}

export type ChoiceType<Label extends string> = Omit<StructOf<Chosen<Label>>, 'empty'> & {
  new (value: { index: Field }): Chosen<Label>;
  readonly labels: readonly Label[];
  from(label: Label): Chosen<Label>;
};

/**
 * A message that consent shows by its label.
 *
 *     class Answer extends Choice(['no', 'yes']) {}
 */
export function Choice<const Label extends string>(labels: readonly Label[]): ChoiceType<Label> {
  checkType({ choice: [...labels] });
  const indexOf = (given: unknown): number => labels.indexOf(toLabel(labels, given, 'the choice'));
  return class extends structOf<{ index: Field }>({ index: Field }) {
    static labels = labels;

    static from(given: Label): unknown {
      return new this({ index: Field(indexOf(given)) });
    }

    static override check({ index }: { index: Field }): void {
      const product = labels.reduce((all, _, at) => all.mul(index.sub(at)), Field(1));
      product.assertEquals(0, 'there is no such choice');
    }

    is(given: Label): Bool {
      return this.index.equals(indexOf(given));
    }
  } as unknown as ChoiceType<Label>;
}

/** Plain data for an o1js class, a `Choice`, or a `Struct` of those. */
export function toMessageType(declared: unknown): MessageType {
  if (declared === undefined) return NO_MESSAGE;
  const isProvable = typeof (declared as Partial<StructOf<unknown>>)?.sizeInFields === 'function';
  if (!isProvable) wrongType();
  return checkType(layoutOf(ProvableType.synthesize(declared as StructOf<unknown>)));
}

/** Checks a call from a stranger, and gives its value the one form that is hashed and shown. */
export function toCall({ method, type, value }: Omit<Call, 'value'> & { value?: unknown }): Call {
  if (typeof method !== 'string' || !/^[A-Za-z_$][\w$]{0,63}$/.test(method)) {
    throw new InputError('AUDIENCE_INVALID', 'the method is the name of a method of the zkApp');
  }
  checkType(type);
  const given = value ?? (membersOf(type)?.length === 0 ? {} : undefined);
  return { method, type, ...(given !== undefined && { value: cast(type, given, 'the message') }) };
}

/** In the order of the type's own `toFields`. */
export function messageFields(type: MessageType, value: Json): Field[] {
  if (typeof type === 'string') return toFields(encode(type, castGiven(type, value, [])));
  if ('choice' in type) return [Field(type.choice.indexOf(value as string))];
  const members = value as Record<string, Json>;
  return type.record.flatMap(([key, member]) => messageFields(member, members[key]));
}

export function hashMessage(type: MessageType, fields: Field[]): Field {
  // A block of its own, which is constant and so costs a circuit nothing.
  const header = toFields([domainTag(Domain.message), hashText(canonicalJson(type))]);
  return Poseidon.update(Poseidon.update(Poseidon.initialState(), header), fields)[0];
}

export function messageWords(type: MessageType, value: Json | undefined): string {
  if (typeof type === 'string') {
    if (value === undefined) return type === 'publicKey' ? 'an address' : 'a value';
    return type === 'publicKey' ? `the address ${value}` : claimWords(castGiven(type, value, []));
  }
  if ('choice' in type) {
    const options = `one of ${type.choice.map(quoted).join(', ')}`;
    return value === undefined ? options : `the choice ${quoted(value as string)}`;
  }
  const members = value as Record<string, Json> | undefined;
  const words = type.record.map(
    ([key, member]) => `${keyWords(key)}: ${messageWords(member, members?.[key])}`,
  );
  return `{${words.join(', ')}}`;
}

function layoutOf(blank: unknown): MessageType {
  if (typeof blank !== 'object' || blank === null) wrongType();
  const leaf = (Object.keys(LEAVES) as Leaf[]).find((name) => blank instanceof LEAVES[name]);
  if (leaf !== undefined) return leaf;
  const { labels, _isStruct } = blank.constructor as { labels?: string[]; _isStruct?: boolean };
  if (labels !== undefined) return { choice: [...labels] };
  if (!_isStruct && !isRecord(blank) && !Array.isArray(blank)) wrongType();
  return { record: Object.entries(blank).map(([key, member]) => [key, layoutOf(member)]) };
}

function checkType(type: MessageType): MessageType {
  const hasTwins = (at: MessageType): boolean => {
    if (typeof at === 'string') return false;
    const names = 'choice' in at ? at.choice : at.record.map(([key]) => key);
    const distinct = new Set(names.map((name) => name.normalize('NFC')));
    return distinct.size < names.length || (membersOf(at) ?? []).some(([, it]) => hasTwins(it));
  };
  const isValid = typeSchema(MAX_LEVELS).safeParse(type).success && !hasTwins(type);
  if (isValid && JSON.stringify(type).length <= MAX_TYPE_CHARACTERS) return type;
  throw new InputError(
    'AUDIENCE_INVALID',
    `a message's type has distinct names of 1 to 128 characters, at most ${MAX_LEVELS} levels, and at most ${MAX_TYPE_CHARACTERS} characters in all`,
  );
}

/** Takes o1js's values, plain ones, and the text of a command line. */
function cast(type: MessageType, given: unknown, name: string): Json {
  if (typeof type !== 'string' && 'choice' in type) {
    const { index } = (given ?? {}) as Partial<Chosen>;
    // A value of another `Choice` means its own label, whatever has its place here.
    const labels = (given?.constructor as Partial<ChoiceType<string>>)?.labels ?? type.choice;
    const label = index instanceof Field ? labels[Number(index.toBigInt())] : given;
    return toLabel(type.choice, label, name);
  }
  if (typeof type === 'string') return claimToJson(castGiven(type, fromText(given), [name]));
  const members = typeof given === 'string' && /^\s*[[{]/.test(given) ? parseJson(given) : given;
  const keys = type.record.map(([key]) => key);
  const isObject = typeof members === 'object' && members !== null;
  if (!isObject || Object.keys(members).some((key) => !keys.includes(key))) {
    const wanted = keys.length === 0 ? 'empty' : `an object of ${excerpt(keys.join(', '))}`;
    throw new InputError('VALUE_INVALID', `${name} must be ${wanted}`);
  }
  const memberAt = (key: string): unknown => own(members as Record<string, unknown>, key);
  return Object.fromEntries(
    type.record.map(([key, member]) => [key, cast(member, memberAt(key), `${name}'s ${key}`)]),
  );
}

function fromText(given: unknown): unknown {
  if (typeof given !== 'string') return given;
  if (/^\d{1,78}$/.test(given)) return BigInt(given);
  return given === 'true' || given === 'false' ? given === 'true' : given;
}

function toLabel<Label extends string>(
  labels: readonly Label[],
  given: unknown,
  name: string,
): Label {
  const found = labels.find((each) => each === given);
  if (found !== undefined) return found;
  const options = excerpt(labels.map(quoted).join(', '), 400);
  throw new InputError('VALUE_INVALID', `${excerpt(name)} must be one of ${options}`);
}

function membersOf(type: MessageType): [string, MessageType][] | undefined {
  return typeof type !== 'string' && 'record' in type ? type.record : undefined;
}

function wrongType(): never {
  throw new InputError(
    'AUDIENCE_INVALID',
    "a message's type is PublicKey, Field, Bool, UInt8, UInt32, UInt64, a Choice, or a Struct of those",
  );
}
