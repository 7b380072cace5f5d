import { InputError } from '../errors.js';
import { isRecord, parseJson } from '../io/json.js';
import { excerpt } from '../io/text.js';
import type { Node } from '../spec/data.js';
import { specFromJson } from '../spec/spec.js';
import { commandsDraft } from './commands/parse.js';
import { compileDraft, type CredentialTyping, type ReadSpec } from './compile.js';
import { asStored, emptyDraft, refuse, term, type Draft, type Term } from './draft.js';
import { programDraft } from './json-program.js';
import { attributeTerm, ruleTerm, type Rule } from './rule.js';

export interface SpecSource extends CredentialTyping {
  /** A JSON program, a Spec's own JSON form, or the command language. */
  text?: string;
  /** Conditions such as `age gte 18`, which must all hold as well. */
  rules?: readonly (string | Rule)[];
  /** Paths of attributes to reveal, each as an output named by its path. */
  reveal?: readonly string[];
}

/** Reads a Spec that is written as text, as rules, or as both. */
export function readSpec(source: SpecSource): ReadSpec {
  const { text, rules = [], reveal = [] } = source;
  const slip = Object.keys(source).find((key) => /^(?:rule|asserts?|conditions?)$/.test(key));
  if (slip !== undefined)
    throw new InputError('SPEC_INVALID', `${slip} would be ignored; give conditions as rules`);
  if (text === undefined && rules.length + reveal.length === 0) {
    throw new InputError('SPEC_INVALID', 'a Spec needs a text, a rule or an attribute to reveal');
  }
  const draft = text === undefined ? emptyDraft() : draftOf(text);
  for (const rule of rules) draft.conditions.push(ruleTerm(rule));
  for (const path of new Set(reveal.map((each) => each.trim().normalize('NFC')))) {
    const place = (): string => `reveal ${excerpt(path, 80)}`;
    if (path === '') refuse(place, 'the path is empty');
    if (!(draft.outputs instanceof Map)) refuse(place, "this Spec's output has no names to add to");
    if (draft.outputs.has(path)) refuse(place, 'the Spec already has an output of this name');
    draft.outputs.set(path, attributeTerm(place, path));
  }
  return compileDraft(draft, source);
}

function draftOf(text: string): Draft {
  if (!/^\s*[{[]/.test(text)) return commandsDraft(text);
  const json = parseJson(text);
  if (!isRecord(json) || !('format' in json)) return programDraft(json);
  const { inputs, assert, data } = specFromJson(json).toJSON();
  const [condition, output] = [termOf(assert), termOf(data)];
  const names = output.param as string[];
  return asStored({
    ...emptyDraft(),
    inputs: new Map(Object.entries(inputs).map(([name, declared]) => [name, { declared }])),
    conditions: [condition],
    outputs:
      output.op === 'record' ? new Map(output.args.map((arg, at) => [names[at], arg])) : output,
  });
}

function termOf({ op, args = [], param }: Node): Term {
  return term(() => 'the Spec', op, args.map(termOf), param);
}
