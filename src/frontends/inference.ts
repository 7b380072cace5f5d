/**
 * Finds the types that a draft leaves open from how they are used. The first use decides; a later
 * one that disagrees fails its own type rule, which names the node.
 */
import { joinPath } from '../credential/path.js';
import { excerpt } from '../io/text.js';
import { located } from '../spec/check.js';
import type { InputDeclarations } from '../spec/data.js';
import { literalType } from '../spec/expression.js';
import { definitionOf, isShared, slotOf } from '../spec/operations/index.js';
import { isRecordType, membersOfType, type ValueType } from '../spec/types/value-type.js';
import { referenceIn, refuse, tooLarge, type DraftInput, type Place, type Term } from './draft.js';
import { textType } from './values.js';

export type AttributeTypes = (path: string[]) => ValueType | undefined;

/** Values that must have one type. Merged groups point at the one that speaks for them. */
interface Group {
  merged?: Group;
  type?: ValueType;
  /** From a literal or a default: it yields to any `type`. */
  hint?: ValueType;
  /** The hint if the values are ordered, where quoted text can only have meant a date. */
  orderedHint?: ValueType;
  isOrdered?: boolean;
}

/** An attribute that is read: by its members, or as a whole. */
interface Attribute {
  members: Map<string, Attribute>;
  whole?: Group;
}

const MAX_PATH = 32;
const WRITTEN_AS_TEXT: ValueType[] = ['signature', 'publicKey', 'field'];

export class Inference {
  private readonly groups = new Map<string, Group>();
  private readonly shapes = new Map<string, Attribute>();
  private readonly leaves: { path: string[]; group: Group }[] = [];

  constructor(private readonly inputs: Map<string, DraftInput>) {
    for (const [name, input] of inputs) {
      if ('withShape' in input) this.shapes.set(name, { members: new Map() });
      if ('hint' in input)
        this.groups.set(name, { hint: input.hint, orderedHint: input.orderedHint });
    }
  }

  visit(term: Term, isAttestation = false): Group {
    const group = this.groupOf(term, isAttestation);
    return term.type === undefined ? group : merge(group, { type: term.type });
  }

  declarations(attributeType?: AttributeTypes): InputDeclarations {
    for (const { path, group } of this.leaves) {
      if (typeOf(group) === undefined) rootOf(group).type = attributeType?.(path);
    }
    const declarations = [...this.inputs].map(([name, input]) => {
      if ('declared' in input) return [name, input.declared];
      if ('withShape' in input)
        return [name, input.withShape(shapeOf(this.shapes.get(name) as Attribute))];
      const used = typeOf(this.groups.get(name) as Group) as ValueType;
      const keepsHint = input.narrowOnly && !WRITTEN_AS_TEXT.includes(used);
      return [name, { role: 'public', type: keepsHint ? input.hint : used }];
    });
    return Object.fromEntries(declarations);
  }

  private groupOf(term: Term, isAttestation: boolean): Group {
    if (term.value !== undefined) {
      const own = term.hint ?? literalType(term.value);
      const orderedHint = typeof term.value === 'string' ? textType(term.value) : undefined;
      return { hint: isRecordType(own) ? 'any' : own, orderedHint };
    }
    const found = referenceIn(term);
    if (found !== undefined)
      return this.referred(found.input, found.path, term.place, isAttestation);

    const { gives } = located(term.place, () => definitionOf(term.op));
    const shared: Group = {};
    const operands: Group[] = [];
    for (const arg of term.args) {
      const slot = slotOf(term.op, operands.length);
      const operand = this.visit(arg, slot === 'attestation');
      if (isShared(slot)) merge(merge(shared, operand), { isOrdered: slot === 'ordered' });
      else if (typeof slot === 'function') {
        const first = rootOf(operands[0]).type;
        merge(operand, { type: first && slot(first) });
      } else if (slot !== 'free' && slot !== 'attestation') merge(operand, { type: slot });
      operands.push(operand);
    }
    return gives === 'alike' ? shared : { type: gives };
  }

  private referred(name: string, path: string[], place: Place, isAttestation: boolean): Group {
    const input = this.inputs.get(name);
    if (input !== undefined && 'declared' in input)
      return { type: path.reduce(memberType, input.declared.type) };
    let attribute = this.shapes.get(name);
    if (attribute === undefined) return (path.length === 0 && this.groups.get(name)) || {};
    if (path.length === 0) {
      return isAttestation ? {} : refuse(place, `name an attribute, as in ${name}.age`);
    }
    if (path.length > MAX_PATH) tooLarge(place, `${MAX_PATH} keys in a path`);
    for (const [index, key] of path.entries()) {
      const member: Attribute = attribute.members.get(key) ?? { members: new Map() };
      attribute.members.set(key, member);
      attribute = member;
      if (index === path.length - 1 ? member.members.size > 0 : member.whole !== undefined) {
        const both = excerpt(joinPath([name, ...path.slice(0, index + 1)]));
        refuse(place, `${both} is used both as a whole and by its members; name only the members`);
      }
    }
    if (attribute.whole === undefined) this.leaves.push({ path, group: (attribute.whole = {}) });
    return attribute.whole;
  }
}

function memberType(type: ValueType | undefined, key: string): ValueType | undefined {
  return type && membersOfType(type)?.find(([name]) => name === key)?.[1];
}

function shapeOf({ members, whole }: Attribute): ValueType {
  if (whole !== undefined) return typeOf(whole) ?? 'any';
  const keys = [...members.keys()].sort();
  return { record: keys.map((key) => [key, shapeOf(members.get(key) as Attribute)]) };
}

function typeOf(group: Group): ValueType | undefined {
  const { type, hint, orderedHint, isOrdered } = rootOf(group);
  return type ?? (isOrdered && orderedHint === 'date' ? orderedHint : hint);
}

function rootOf(group: Group): Group {
  let root = group;
  while (root.merged !== undefined) root = root.merged;
  return root;
}

function merge(first: Group, second: Group): Group {
  const [kept, other] = [rootOf(first), rootOf(second)];
  if (kept === other) return kept;
  kept.type = widest(kept.type, other.type);
  // A date or an address can be read as text, so in a list of both, all are text.
  const readsAsText =
    other.hint === 'string' && (kept.hint === 'date' || kept.hint === 'publicKey');
  kept.hint = readsAsText ? 'string' : widest(kept.hint, other.hint);
  kept.orderedHint ??= other.orderedHint;
  kept.isOrdered ||= other.isOrdered;
  other.merged = kept;
  return kept;
}

/** Of two types, the one that serves both uses; the first where neither does. */
function widest(a: ValueType | undefined, b: ValueType | undefined): ValueType | undefined {
  return a === undefined || (a === 'number' && b === 'field') ? b : a;
}
