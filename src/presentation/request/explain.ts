import type { Claim } from '../../credential/claims.js';
import { ANY_TYPE } from '../../credential/envelope.js';
import { printable, quoted } from '../../io/text.js';
import { kindOf } from '../../spec/attestations/kind.js';
import type { TypedNode } from '../../spec/data.js';
import { inWords } from '../../spec/interpret.js';
import { fixedValue, keyWords, pathOf } from '../../spec/operations/structure.js';
import { inputsOf, needsIssuers } from '../../spec/spec.js';
import {
  isArrayType,
  isRecordType,
  leavesOf,
  type ValueType,
} from '../../spec/types/value-type.js';
import { nounOf } from '../../spec/types/values.js';
import { specWarnings } from '../../spec/warnings.js';
import type { Audience } from './audience.js';
import { messageWords } from './message.js';
import type { PresentationRequest } from './request.js';
import { leavesIn, outputLines } from './revealed.js';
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
  return describe(request);
}

/** `describeRequest` for one owner, who knows which of their values it reveals or tests. */
export function describeAnswer(
  request: PresentationRequest,
  owner: string,
  exposed: Claim,
): Explanation {
  const holdsAddress = leavesIn(exposed).some(
    ({ value }) => typeof value === 'string' && value.includes(owner),
  );
  return describe(request, owner, holdsAddress);
}

function describe(request: PresentationRequest, owner?: string, holdsAddress = false): Explanation {
  const { spec, scope, audience } = request;
  const wording = { inputs: spec.inputs, values: request.inputs };
  const words = (node: TypedNode): string => printable(inWords(node, wording));
  const attestations = inputsOf(spec, 'attestation').map(([name, input]) => {
    const { source, caveats } = kindOf(input).words(input.options, input.type);
    const shape = shapeWords(input.type);
    return {
      use: printable(`${name}: ${source}${shape && `, with ${shape}`}`),
      caveats: caveats.map((caveat) => printable(`${name}: ${caveat}`)),
    };
  });
  const { data } = spec;
  const cutInputs = [...spec.conditions, data]
    .flatMap(valuesRead)
    .filter((node) => fixedValue(node, wording)?.isCut)
    .map((node) => (pathOf(node) as string[])[0]);
  const addressWarnings = [
    ...ownerWarnings(request, holdsAddress),
    ...senderWarnings(audience, owner),
    ...messageWarnings(audience, owner),
  ];
  const isZkApp = typeof audience !== 'string';
  const hidesAddress = addressWarnings.length === 0 && !isZkApp;
  const scopeWords =
    scope === undefined
      ? 'There is no scope, so only what is proved or revealed above could identify you again.'
      : `The asker can recognise you again in the scope ${quoted(scope)}.${addressWarnings.length === 0 ? ' Other scopes and other askers cannot link to it.' : ''}`;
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
    reveals: outputLines(data, words),
    hides: `Everything that the lines above do not give away: other attributes, ids and dates${hidesAddress ? ', and your address' : ''}.`,
    recognisable: scope !== undefined || addressWarnings.length > 0,
    recognition: isZkApp
      ? `${scopeWords} The account that sends the transaction is public, so sending it yourself shows your address.`
      : scopeWords,
    warnings: [
      ...attestations.flatMap(({ caveats }) => caveats),
      ...addressWarnings,
      ...[...new Set(cutInputs)].map(
        (name) =>
          `The value of ${name} is too long to show whole, and the part left out counts too.`,
      ),
      ...specWarnings(spec),
      ...(mentions(data, 'hash')
        ? ['A revealed hash is the same every time, and gives away any value that can be guessed.']
        : []),
    ],
  };
}

/** `describeRequest`, laid out for a terminal. */
export function explain(request: PresentationRequest): string {
  return layOut(describeRequest(request));
}

export function layOut(parts: Explanation): string {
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

function ownerWarnings({ spec }: PresentationRequest, holdsAddress: boolean): string[] {
  const readsOwner = (node: TypedNode): boolean =>
    mentions(node, 'owner') ||
    valuesRead(node).some((value) => {
      const [name, ...keys] = pathOf(value) as string[];
      if (['public', 'constant'].includes(spec.inputs[name].role)) return false;
      return leavesOf(value.type).some(({ path }) =>
        OWNER_PATH.test(['', ...[...keys, ...path].slice(-3)].join('.')),
      );
    });
  const warnings = [
    readsOwner(spec.data) && 'An output may show your address, which can identify you everywhere.',
    spec.conditions.some(readsOwner) &&
      'A condition tests your address, so proving it can identify you.',
  ].filter((line) => line !== false);
  return warnings.length === 0 && holdsAddress
    ? ['A value that is revealed or tested holds your address, which can identify you everywhere.']
    : warnings;
}

function senderWarnings(audience: Audience, owner: string | undefined): string[] {
  const sender = typeof audience === 'string' ? undefined : audience.sender;
  if (sender === undefined || (owner !== undefined && owner !== sender)) return [];
  return [
    owner === undefined
      ? `The transaction publishes its sender, ${sender}. If that is your address, it identifies you everywhere.`
      : 'You are the sender, so the transaction publishes your address, which identifies you everywhere.',
  ];
}

function messageWarnings(audience: Audience, owner: string | undefined): string[] {
  const value = typeof audience === 'string' ? undefined : audience.call?.value;
  if (owner === undefined || !JSON.stringify(value ?? null).includes(owner)) return [];
  return [
    'The message holds your address, so the transaction may publish it, which identifies you everywhere.',
  ];
}

function askerWords(audience: Audience): string {
  if (typeof audience === 'string') return audience;
  const { call } = audience;
  if (call !== undefined) {
    const message = messageWords(call.type, call.value);
    const given = message === '{}' ? '' : ` with ${message}`;
    return `the zkApp ${audience.app} on ${audience.network}, to call ${call.method}${given}, sent by anyone`;
  }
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

/** The inputs, and members of inputs, whose values a node reads. */
function valuesRead(node: TypedNode): TypedNode[] {
  if (pathOf(node) !== undefined) return [node];
  return ['issuer', 'exists'].includes(node.op) ? [] : node.args.flatMap(valuesRead);
}
