/** Turns untrusted Spec data into typed nodes, or says which node is wrong. */
import { z } from 'zod';
import { claimToJson } from '../credential/claims.js';
import { AttestaError, InputError } from '../errors.js';
import { isRecord, type Json } from '../io/json.js';
import { excerpt } from '../io/text.js';
import { parseWith } from '../io/versioned.js';
import './attestations/built-in.js';
import { kindOf, type KindOptions } from './attestations/kind.js';
import type { InputDeclaration, InputDeclarations, Node, TypedNode } from './data.js';
import { inWords } from './interpret.js';
import { wrongType } from './operations/definition.js';
import { definitionOf } from './operations/index.js';
import { BASE_ROWS, ISSUER_ROWS, MAX_ROWS, rowsToCheck, rowsToHash } from './rows.js';
import { auxiliaryIn, parseType } from './types/value-type.js';
import { castGiven } from './types/values.js';

export const SPEC_LIMITS = { nodes: 4_000, depth: 1_000, inputs: 256, proofs: 2 } as const;

const INPUT_NAME = /^[A-Za-z][A-Za-z0-9_]{0,63}$/;
// These look at an input as a whole, so its auxiliary members do not reach them.
const READS_MEMBERS_ONLY = new Set(['property', 'issuer', 'exists', 'verifyProof']);

const inputSchema = z.discriminatedUnion('role', [
  z.strictObject({ role: z.literal(['public', 'private']), type: z.unknown() }),
  z.strictObject({ role: z.literal('constant'), type: z.unknown(), value: z.unknown() }),
  z.strictObject({
    role: z.literal('attestation'),
    kind: z.string(),
    type: z.unknown(),
    options: z.record(z.string(), z.unknown()),
  }),
]);

/** Keeps the running totals of one Spec, so that a limit is reported where it is crossed. */
export class SpecChecker {
  readonly inputs: InputDeclarations = {};
  rows = BASE_ROWS;
  proofs = 0;
  private nodes = 0;

  constructor(inputs: unknown) {
    if (!isRecord(inputs)) wrongType('a Spec needs an object of inputs');
    const names = Object.keys(inputs).sort();
    if (names.length > SPEC_LIMITS.inputs) exceed(`more than ${SPEC_LIMITS.inputs} inputs`);
    for (const name of names) {
      this.inputs[name] = located(`input ${excerpt(name, 64)}`, () =>
        this.input(name, inputs[name]),
      );
    }
  }

  node(json: unknown, path: string, depth = 0): TypedNode {
    const { op, args = [], param, ...unknownKeys } = isRecord(json) ? json : { op: undefined };
    const place = (): string =>
      shorten(typeof op === 'string' ? `${path} (${excerpt(op, 40)})` : path);
    located(place, () => {
      if (++this.nodes > SPEC_LIMITS.nodes) exceed(`more than ${SPEC_LIMITS.nodes} nodes`);
      if (depth > SPEC_LIMITS.depth) exceed(`more than ${SPEC_LIMITS.depth} levels`);
      if (typeof op !== 'string' || !Array.isArray(args) || Object.keys(unknownKeys).length > 0) {
        wrongType('a node is {op, args?, param?}');
      }
    });
    const typedArgs: TypedNode[] = [];
    for (const arg of args as unknown[])
      typedArgs.push(this.node(arg, `${path}.${typedArgs.length}`, depth + 1));
    return located(place, () => {
      const node = typeNode(op as string, typedArgs, param, this.inputs);
      this.spend(definitionOf(node.op).rows(node));
      return node;
    });
  }

  spend(rows: number): void {
    this.rows += rows;
    if (this.rows > MAX_ROWS) exceed(`more than ${MAX_ROWS} rows`);
  }

  private input(name: string, json: unknown): InputDeclaration {
    if (!INPUT_NAME.test(name))
      wrongType('a name is a letter, then up to 63 letters, digits or underscores');
    const input = parseWith(inputSchema, json, 'declaration');
    const type = parseType(input.type);
    if (input.role === 'attestation') {
      const kind = kindOf(input);
      const options = kind.parseOptions(input.options as KindOptions, type);
      this.proofs += kind.proofs ?? 0;
      if (this.proofs > SPEC_LIMITS.proofs) exceed(`more than ${SPEC_LIMITS.proofs} proofs`);
      this.spend(kind.rows(options, type) + (kind.hasIssuer ? ISSUER_ROWS : 0));
      return { role: 'attestation', kind: kind.name, type, options };
    }
    this.spend(rowsToCheck(type) + (input.role === 'public' ? rowsToHash(type) : 0));
    if (input.role === 'private') return { role: 'private', type };
    refuseAuxiliary(type, `be ${input.role}`);
    if (input.role !== 'constant') return { role: 'public', type };
    return {
      role: 'constant',
      type,
      value: claimToJson(castGiven(type, input.value, ['the value'])),
    };
  }
}

/** Applies an operation's type rule to arguments that are already typed. */
export function typeNode(
  op: string,
  args: TypedNode[],
  given: unknown,
  inputs: InputDeclarations,
): TypedNode {
  const definition = definitionOf(op);
  const [least, most] = definition.arity;
  if (args.length < least || args.length > most) {
    wrongType(
      `takes ${least === most ? least : `${least} to ${most}`} arguments, not ${args.length}`,
    );
  }
  if (given !== undefined && definition.param === undefined) wrongType('takes no parameter');
  const param = definition.param?.(given);
  args.forEach((arg, index) => {
    if (index > 0 || !READS_MEMBERS_ONLY.has(op)) refuseAuxiliary(arg.type, 'be used in a Spec');
  });
  try {
    return { op, args, param, type: definition.type(args, param as Json, inputs) };
  } catch (error) {
    const operands = args.slice(0, 3).map((arg) => excerpt(brief(arg, inputs), 60));
    if (error instanceof AttestaError && args.length > 0)
      error.message += ` [${operands.join('; ')}]`;
    throw error;
  }
}

/** A node as plain data. Shared nodes stay shared, so a runaway tree meets the limit before it grows. */
export function toNode(typed: TypedNode, seen = new Map<TypedNode, Node>()): Node {
  const { op, args, param } = typed;
  const node = seen.get(typed) ?? {
    op,
    ...(args.length > 0 && { args: args.map((arg) => toNode(arg, seen)) }),
    ...(param !== undefined && { param }),
  };
  seen.set(typed, node);
  return node;
}

export function refuseAuxiliary(type: TypedNode['type'], use: string): void {
  const path = auxiliaryIn(type);
  if (path !== undefined) wrongType(`${path} is auxiliary, outside the circuit, and cannot ${use}`);
}

/** Runs `work`, and puts the place in front of whatever it refuses. */
export function located<T>(place: string | (() => string), work: () => T): T {
  try {
    return work();
  } catch (error) {
    if (error instanceof AttestaError) {
      error.message = `${typeof place === 'string' ? place : place()}: ${error.message}`;
    }
    throw error;
  }
}

export function brief(node: TypedNode, inputs: InputDeclarations): string {
  let root = node;
  while (root.op === 'property') root = root.args[0];
  return root.args.length === 0 ? inWords(node, { inputs, values: {} }) : `${node.op}(…)`;
}

export function shorten(path: string): string {
  return path.length > 100 ? `${path.slice(0, 40)}…${path.slice(-50)}` : path;
}

function exceed(limit: string): never {
  throw new InputError('LIMIT_EXCEEDED', `the Spec has ${limit}`);
}
