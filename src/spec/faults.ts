/**
 * Where a well-typed Spec admits more than it reads as. A source is corrected or refused; stored JSON
 * keeps its key, and gets a warning. A Spec with no fault must come through unchanged.
 */
import { membersOf, toClaim } from '../credential/claims.js';
import { joinPath } from '../credential/path.js';
import { excerpt } from '../io/text.js';
import { brief, toNode, typeNode } from './check.js';
import type { InputDeclaration, InputDeclarations, TypedNode } from './data.js';
import { leaningsOf, outputLeanings, specLeanings, type Leaning } from './leaning.js';
import { wrongType } from './operations/definition.js';
import { pathOf, type LiteralParam } from './operations/structure.js';
import type { CheckedSpec } from './spec.js';
import { isArrayType, isRecordType, leavesOf, type ValueType } from './types/value-type.js';

type Parts = Pick<CheckedSpec, 'inputs' | 'assert' | 'data'>;

interface Fault {
  /** What is admitted and, where there is no correction, the mend. */
  problem: string;
  correction?: TypedNode;
}

interface Scope {
  inputs: InputDeclarations;
  /** The signatures whose fields the Spec looks at, beyond verifying them. */
  observed: Set<string>;
}

const COMPARISONS = ['equals', 'notEquals', 'oneOf', 'notOneOf'];
/** Each test, with its result when nothing matches. */
const UNMATCHED = new Map([
  ...['equals', 'oneOf', 'inSet', 'contains'].map((op) => [op, -1] as const),
  ...['notEquals', 'notOneOf', 'notInSet'].map((op) => [op, 1] as const),
]);
/** The operand whose signatures an operation checks without telling their two forms apart. */
const ONLY_CHECKED: Record<string, number> = { verifySignature: 1, verifyProof: 0 };
const PASSES_ON = ['property', 'record', 'ifThenElse'];

/** One line for each fault, with its mend. */
export function faultsOf(spec: Parts): string[] {
  const scope = scopeOf(spec);
  const inNodes = specLeanings(spec).flatMap(([node, leaning]) => {
    const fault = faultIn(node, leaning, scope);
    if (fault === undefined) return [];
    const mend = fault.correction ? '; build the Spec again from its source, for a new key' : '';
    return [fault.problem + mend];
  });
  return [...inputFaults(spec.inputs), ...inNodes];
}

/** A source's Spec with its faults corrected, but for the parts that are `stored`. Throws the rest. */
export function corrected(
  spec: Parts,
  stored: ReadonlySet<TypedNode | InputDeclarations> = new Set(),
): ConstructorParameters<typeof CheckedSpec>[0] {
  const { inputs } = spec;
  if (!stored.has(inputs)) inputFaults(inputs).forEach(wrongType);
  const scope = scopeOf(spec);
  const correct = (node: TypedNode, leaning: Leaning, below?: Leaning[]): TypedNode => {
    if (stored.has(node)) return node;
    const args: TypedNode[] = [];
    for (const each of below ?? leaningsOf(node, leaning))
      args.push(correct(node.args[args.length], each));
    const fault = faultIn({ ...node, args }, leaning, scope);
    return fault === undefined ? { ...node, args } : (fault.correction ?? wrongType(fault.problem));
  };
  return {
    inputs,
    assert: toNode(correct(spec.assert, 1)),
    data: toNode(correct(spec.data, 0, outputLeanings(spec.data))),
  };
}

/** Whether the node is a test in which "no match" can help the owner. */
export function isNegativeTest({ op }: TypedNode, leaning: Leaning): boolean {
  const unmatched = UNMATCHED.get(op);
  return unmatched !== undefined && leaning !== -unmatched;
}

/** The values that a node is a hash of, through any number of hashes. */
export function hashedIn(node: TypedNode): TypedNode[] {
  return sourcesOf(node)
    .flatMap(({ op, args }) => (op === 'hash' ? args : []))
    .flatMap((arg) => [arg, ...hashedIn(arg)]);
}

function inputFaults(inputs: InputDeclarations): string[] {
  return Object.entries(inputs).flatMap(([name, input]) => {
    const at = (path: string[]): string => excerpt(joinPath([name, ...path]), 80);
    if (input.role === 'attestation' && input.kind === 'proof') {
      const number = leavesOf(input.type).find(({ type }) => type === 'number');
      return number === undefined
        ? []
        : `${at(number.path)} is a Number in a proof, which reads Field(99) as 99 × 10^-18; declare it as the program does, such as Field, UInt64 or Int64`;
    }
    // Other formats need their `subject` named even when nothing of it is read.
    const isNative = input.role === 'attestation' && input.kind === 'signature';
    const empty =
      isNative && recordIn(input.type, (keys, path) => keys.length === 0 && path.length > 0);
    return empty
      ? `${at(empty)} has an empty shape, which any list or object fits; declare it as Array (list) and compare it with [], or name its members`
      : [];
  });
}

function faultIn(node: TypedNode, leaning: Leaning, scope: Scope): Fault | undefined {
  const { op, args } = node;
  if (op === 'verifySignature') return signatureFault(node, leaning, scope);
  if (!UNMATCHED.has(op)) return undefined;
  const problem = looseShape(node, scope);
  if (problem !== undefined) return { problem };
  if (!isNegativeTest(node, leaning)) return undefined;
  const hashed = args.flatMap(hashedIn).find(holdsAny);
  if (hashed) return untyped(hashed, scope);
  if (op === 'contains') return containsFault(node, scope);
  return COMPARISONS.includes(op) ? comparisonFault(node, scope) : setFault(node, scope);
}

function looseShape({ op, args }: TypedNode, { inputs }: Scope): string | undefined {
  if (COMPARISONS.includes(op) && leavesOf(args[0].type).length === 0)
    return `${named(args[0], inputs)} has an empty shape, so it equals anything; declare it as Array (list), or name its members`;
  const isTuple = (keys: string[]): boolean =>
    keys.length > 0 && keys.every((key) => /^\d+$/.test(key) && Number(key) < keys.length);
  const tuple = args.flatMap(sourcesOf).find((source) => {
    const [name] = pathOf(source) ?? [];
    return name !== undefined && isSigned(inputs[name]) && recordIn(source.type, isTuple);
  });
  return (
    tuple &&
    `${named(tuple, inputs)} is declared item by item, so a longer list equals it too; declare it as Array (list), or compare the items one by one`
  );
}

function setFault(node: TypedNode, { inputs }: Scope): Fault | undefined {
  const [item, root] = node.args;
  if (item.type === 'list')
    return { problem: `${named(item, inputs)} is a list, which no set holds; look up its items` };
  if (item.type !== 'any' || item.op === 'textOrNumber') return undefined;
  return {
    problem: `${named(item, inputs)} has no type, so a list, an object or null passes as absent from the set`,
    correction: { ...node, args: [typeNode('textOrNumber', [item], undefined, inputs), root] },
  };
}

function containsFault({ args }: TypedNode, scope: Scope): Fault | undefined {
  const [list, item] = args;
  if (isNull(item)) return undefined;
  if (list.type !== 'list') return holdsAny(list) ? untyped(list, scope) : undefined;
  const name = named(list, scope.inputs);
  if (item.type === 'list' || isContainer(item)) {
    return {
      problem: `${name} cannot be shown to lack a list or an object; declare it with a fixed length and typed items`,
    };
  }
  return {
    problem: `the items of ${name} have no type, so a list that holds "364" passes as lacking 364`,
    correction: typeNode('strictContains', args, undefined, scope.inputs),
  };
}

function comparisonFault({ op, args }: TypedNode, scope: Scope): Fault | undefined {
  const [subject, ...options] = args;
  const name = (): string => named(subject, scope.inputs);
  if (args.every((arg) => arg.op === 'literal' && arg.type === 'string'))
    return { problem: `${name()} is text, compared only with other text; name an attribute` };
  // Whatever is not null is rightly "not null".
  if (!holdsAny(subject) || isNull(subject) || options.every(isNull)) return undefined;
  if (subject.type !== 'any' || isContainer(subject) || options.every(isContainer))
    return untyped(subject, scope);
  const strict = UNMATCHED.get(op) === 1 ? 'strictNotOneOf' : 'strictOneOf';
  return {
    problem: `${name()} has no type, so a value of another kind passes as different`,
    correction: typeNode(strict, args, undefined, scope.inputs),
  };
}

function signatureFault(node: TypedNode, leaning: Leaning, scope: Scope): Fault | undefined {
  const [message, signature, signer] = node.args;
  if (leaning === -1 && holdsAny(message)) return untyped(message, scope);
  const { inputs, observed } = scope;
  if (
    signature.op === 'canonical' ||
    !signaturesIn(signature, inputs).some((it) => observed.has(it))
  )
    return undefined;
  const canonical = typeNode('canonical', [signature], undefined, inputs);
  return {
    problem: `${named(signature, inputs)} has a second form that verifies too, so a used signature passes as new`,
    correction: { ...node, args: [message, canonical, signer] },
  };
}

function untyped(node: TypedNode, { inputs }: Scope): Fault {
  return {
    problem: `${named(node, inputs)} is or holds a value with no type, so one of another shape passes a negative test; state each value's type`,
  };
}

function scopeOf(spec: Parts): Scope {
  const looksAt = ({ op, args }: TypedNode): TypedNode[] =>
    [...PASSES_ON, 'canonical', 'issuer', 'exists'].includes(op)
      ? []
      : args.filter((_, at) => at !== ONLY_CHECKED[op]);
  const nodes = specLeanings(spec).map(([node]) => node);
  const verifies = nodes.some(({ op }) => op === 'verifySignature');
  const seen = verifies ? [spec.data, ...nodes.flatMap(looksAt)] : [];
  const { inputs } = spec;
  return { inputs, observed: new Set(seen.flatMap((node) => signaturesIn(node, inputs))) };
}

function signaturesIn(node: TypedNode, inputs: InputDeclarations): string[] {
  return sourcesOf(node).flatMap((source) => {
    const path = pathOf(source);
    // The request fixes these, and its cast admits only the canonical form.
    if (path === undefined || ['constant', 'public'].includes(inputs[path[0]].role)) return [];
    const signatures = leavesOf(source.type).filter(({ type }) => type === 'signature');
    return signatures.map((leaf) => joinPath([...path, ...leaf.path]));
  });
}

/** The members of inputs, and the computed values, that a node hands on unchanged. */
function sourcesOf(node: TypedNode): TypedNode[] {
  const sources: TypedNode[] = [];
  const pending = [node];
  for (const each of pending) {
    if (PASSES_ON.includes(each.op) && pathOf(each) === undefined) pending.push(...each.args);
    else sources.push(each);
  }
  return sources;
}

/** The path of the first record in a type that passes `test`. */
function recordIn(
  type: ValueType,
  test: (keys: string[], path: string[]) => boolean,
  path: string[] = [],
): string[] | undefined {
  if (isArrayType(type)) return recordIn(type.array, test, [...path, '0']);
  if (!isRecordType(type)) return undefined;
  const keys = type.record.map(([key]) => key);
  if (test(keys, path)) return path;
  return type.record.map(([key, member]) => recordIn(member, test, [...path, key])).find(Boolean);
}

/** Whether the evidence may hold more than the shape names. */
function isSigned(input: InputDeclaration): boolean {
  return input.role === 'attestation' && input.kind !== 'none' && input.kind !== 'proof';
}

function holdsAny({ type }: TypedNode): boolean {
  return leavesOf(type).some((leaf) => leaf.type === 'any');
}

function isNull({ op, param }: TypedNode): boolean {
  return op === 'literal' && (param as LiteralParam).value === null;
}

function isContainer({ op, param }: TypedNode): boolean {
  return op === 'literal' && membersOf(toClaim((param as LiteralParam).value)) !== undefined;
}

export function named(node: TypedNode, inputs: InputDeclarations): string {
  return excerpt(brief(node, inputs), 80);
}
