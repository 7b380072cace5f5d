import { ANY_TYPE } from '../../credential/envelope.js';
import { printable, quoted } from '../../io/text.js';
import { kindOf } from '../../spec/attestations/kind.js';
import type { TypedNode } from '../../spec/data.js';
import { inWords } from '../../spec/interpret.js';
import { keyWords } from '../../spec/operations/structure.js';
import { inputsOf, needsIssuers } from '../../spec/spec.js';
import {
  isArrayType,
  isRecordType,
  leavesOf,
  type ValueType,
} from '../../spec/types/value-type.js';
import { nounOf } from '../../spec/types/values.js';
import type { Audience } from './audience.js';
import type { PresentationRequest } from './request.js';
import type { Trust } from './trust.js';

/** A request in plain words. Each string is one line, safe to print; in HTML, set it as text. */
export interface Explanation {
  asker: string;
  /** The credentials and other data that the owner supplies. */
  uses: string[];
  trusts: string[];
  proves: string[];
  reveals: string[];
  hides: string;
  /** Whether the asker can tell that two presentations have one owner. */
  recognisable: boolean;
  recognition: string;
  warnings: string[];
}

// Where W3C bodies, zcred credentials and proofs keep the owner's address.
const OWNER_PATH = /\.(subject|credentialSubject|owner)(\.id(\.key)?)?$/;

export function describeRequest(request: PresentationRequest): Explanation {
  const { spec, scope } = request;
  const words = (node: TypedNode): string =>
    printable(inWords(node, { inputs: spec.inputs, values: request.inputs }));
  const attestations = inputsOf(spec, 'attestation').map(([name, input]) => {
    const { source, caveats } = kindOf(input).words(input.options, input.type);
    const shape = shapeWords(input.type);
    return {
      use: printable(`${name}: ${source}${shape && `, with ${shape}`}`),
      caveats: caveats.map((caveat) => printable(`${name}: ${caveat}`)),
    };
  });
  const { data } = spec;
  const reveals =
    data.op === 'record'
      ? data.args.map(
          (output, index) => `${keyWords((data.param as string[])[index])}: ${words(output)}`,
        )
      : [words(data)];
  const revealsOwner =
    mentions(data, 'owner') || pathsRead(data).some((path) => OWNER_PATH.test(path));
  return {
    asker: askerWords(request.audience),
    uses: [
      ...attestations.map(({ use }) => use),
      ...inputsOf(spec, 'private').map(
        ([name]) => `${name}: a self-asserted value that stays private`,
      ),
    ],
    trusts: needsIssuers(spec) ? trustWords(request.trust) : [],
    proves: [
      ...spec.conditions.map(words),
      ...(needsIssuers(spec)
        ? [`your credentials are yours, and stay valid for the next ${request.lifetime} seconds`]
        : []),
    ],
    reveals,
    hides:
      'Everything that the lines above do not give away: other attributes, ids and dates, and your address.',
    recognisable: scope !== undefined || revealsOwner,
    recognition:
      scope === undefined
        ? 'There is no scope, so only what is proved or revealed above could identify you again.'
        : `The asker can recognise you again in the scope ${quoted(scope)}. Other scopes and other askers cannot link to it.`,
    warnings: [
      ...attestations.flatMap(({ caveats }) => caveats),
      ...(revealsOwner
        ? ['An output may show your address, which can identify you everywhere.']
        : []),
      ...(spec.conditions.some((node) => mentions(node, 'owner'))
        ? ['A condition tests your address, so proving it can identify you.']
        : []),
      ...(mentions(data, 'hash')
        ? ['A revealed hash is the same every time, and gives away any value that can be guessed.']
        : []),
    ],
  };
}

/** `describeRequest`, laid out for a terminal. */
export function explain(request: PresentationRequest): string {
  const parts = describeRequest(request);
  const section = (title: string, lines: string[]): string[] =>
    lines.length === 0 ? [] : [`${title}:`, ...lines.map((line) => `  - ${line}`)];
  return [
    `Asked by: ${parts.asker}`,
    ...section('Uses', parts.uses),
    ...section('Trusts', parts.trusts),
    ...section('Proves', parts.proves),
    ...section('Reveals', parts.reveals.length > 0 ? parts.reveals : ['nothing more']),
    `Hides: ${parts.hides}`,
    `Recognition: ${parts.recognition}`,
    ...section('Warnings', parts.warnings),
  ].join('\n');
}

function askerWords(audience: Audience): string {
  if (typeof audience === 'string') return audience;
  const sender = audience.sender === undefined ? 'anyone' : audience.sender;
  return `the zkApp ${audience.app} on ${audience.network}, for the message ${audience.message}, sent by ${sender}`;
}

function trustWords(trust: Trust): string[] {
  if ('registry' in trust) return [`any issuer in the registry ${trust.registry}`];
  return trust.issuers.map(({ key, types }) =>
    types.includes(ANY_TYPE)
      ? `the issuer ${key}`
      : `the issuer ${key}, for ${types.map(quoted).join(', ')}`,
  );
}

function mentions(node: TypedNode, op: string): boolean {
  return node.op === op || node.args.some((arg) => mentions(arg, op));
}

/** A declared type is a condition too: a UInt8 proves a whole number below 256. */
function shapeWords(type: ValueType): string {
  if (isArrayType(type)) return `${nounOf(type)}, each ${shapeWords(type.array)}`;
  if (!isRecordType(type)) return nounOf(type);
  const members = type.record.filter(([, member]) => member !== 'auxiliary');
  return members.map(([key, member]) => `${keyWords(key)} (${shapeWords(member)})`).join(', ');
}

/** The last three keys of each leaf that a node reads from an input, each after a dot. */
function pathsRead(node: TypedNode): string[] {
  const keys: string[] = [];
  let root = node;
  for (; root.op === 'property'; root = root.args[0]) keys.unshift(root.param as string);
  if (root.op !== 'input')
    return ['issuer', 'exists'].includes(root.op) ? [] : root.args.flatMap(pathsRead);
  return leavesOf(node.type).map(({ path }) => ['', ...[...keys, ...path].slice(-3)].join('.'));
}
