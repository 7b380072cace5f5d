/** Operations on the presentation itself: its owner, its time and its credentials. */
import type { Bool, PublicKey } from 'o1js';
import { UNIT } from '../../core/decimal.js';
import { claimAt } from '../../credential/claims.js';
import { joinPath, splitPath } from '../../credential/path.js';
import { yearsBetween } from '../../gadgets/calendar.js';
import { kindOf, type AttestationKind } from '../attestations/kind.js';
import type { InputDeclarations, TypedNode } from '../data.js';
import { dateText } from '../types/leaf-codecs.js';
import { requireType, wrongType, type Definitions } from './definition.js';
import { keyWords, textParam } from './structure.js';

export const contextOperations: Definitions = {
  owner: {
    arity: [0, 0],
    gives: 'publicKey',
    atomic: true,
    type: () => 'publicKey',
    evaluate: (_args, _node, world) => world.owner.toBase58(),
    circuit: (_args, _node, world) => world.owner.toFields(),
    words: () => "the owner's address",
    rows: () => 0,
  },

  now: {
    arity: [0, 0],
    gives: 'date',
    atomic: true,
    type: () => 'date',
    evaluate: (_args, _node, world) => dateText(world.time),
    circuit: (_args, _node, world) => [world.time],
    words: () => 'the present time',
    rows: () => 0,
  },

  age: {
    arity: [1, 1],
    takes: ['date'],
    gives: 'number',
    atomic: true,
    type([birthDate]) {
      requireType(birthDate, 'date');
      return 'number';
    },
    evaluate([birthDate], _node, world) {
      const [born, today] = [new Date(birthDate.value as string), new Date(world.time)];
      const dayOfYear = (date: Date): number => date.getUTCMonth() * 100 + date.getUTCDate();
      const birthdayIsAhead = dayOfYear(today) < dayOfYear(born);
      return today.getUTCFullYear() - born.getUTCFullYear() - (birthdayIsAhead ? 1 : 0);
    },
    circuit: ([birthDate], _node, world) => [
      yearsBetween(birthDate.fields[0], world.time).mul(UNIT),
    ],
    words: ([birthDate]) => `the age in years from ${birthDate}`,
    rows: () => 220,
  },

  issuer: {
    arity: [1, 1],
    takes: ['attestation'],
    gives: 'publicKey',
    atomic: true,
    type([credential], _param, inputs) {
      const kind = kindBehind(credential, inputs);
      return kind.hasIssuer
        ? 'publicKey'
        : wrongType(`an attestation of kind ${kind.name} has no issuer`);
    },
    evaluate: ([{ param }], _node, world) => issuerIn(world.attested[param as string]).toBase58(),
    circuit: ([{ param }], _node, world) => issuerIn(world.attested[param as string]).toFields(),
    words: ([credential]) => `the issuer of ${credential}`,
    rows: () => 0,
  },

  exists: {
    arity: [1, 1],
    takes: ['attestation'],
    gives: 'boolean',
    param: (path) => joinPath(splitPath(textParam(path))),
    type([credential], _param, inputs) {
      const kind = kindBehind(credential, inputs);
      return kind.provesAbsence
        ? 'boolean'
        : wrongType(`kind ${kind.name} cannot prove which attributes exist`);
    },
    evaluate: ([credential], { param }, world) =>
      claimAt(world.attested[credential.param as string].claims, splitPath(param as string)) !==
      undefined,
    circuit([credential], { param }, world) {
      const hasPath = world.attested[credential.param as string].hasPath as (
        path: string[],
      ) => Bool;
      return [hasPath(splitPath(param as string)).toField()];
    },
    words: ([credential], { param }) =>
      `${credential} has the attribute ${splitPath(param as string)
        .map(keyWords)
        .join('.')}`,
    rows: () => 400,
  },
};

function kindBehind({ op, param }: TypedNode, inputs: InputDeclarations): AttestationKind {
  const input = op === 'input' ? inputs[param as string] : undefined;
  return input?.role === 'attestation' ? kindOf(input) : wrongType('needs an attestation input');
}

function issuerIn({ issued }: { issued?: { issuer: PublicKey } }): PublicKey {
  return issued?.issuer ?? wrongType('the attestation kind gave no issuer');
}
