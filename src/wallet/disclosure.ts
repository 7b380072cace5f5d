import { membersOf, type Claim } from '../credential/claims.js';
import { joinPath } from '../credential/path.js';
import type { TypedNode } from '../spec/data.js';
import type { CheckedSpec } from '../spec/spec.js';
import { leavesOf } from '../spec/types/value-type.js';
import type { HeldCredential } from './held.js';

/** What a proof does with one attribute of a credential. */
export interface Disclosure {
  /** The Spec's name for the credential. */
  input: string;
  path: string;
  /**
   * `revealed`: an output may depend on it. `tested`: the asker learns that the conditions hold,
   * which can give the value away. `hidden`: its value never enters the proof.
   */
  use: 'revealed' | 'tested' | 'hidden';
}

export function disclosures(
  spec: CheckedSpec,
  credentials: Record<string, HeldCredential>,
): Disclosure[] {
  const inOutputs = pathsRead(spec.data);
  return Object.entries(credentials).flatMap(([input, { claims }]) => {
    const declared = leavesOf(spec.inputs[input].type).map(({ path }) => path);
    return pathsIn(claims).map((path): Disclosure => {
      const isRead = declared.some((other) => overlap(other, path));
      const isOutput = inOutputs.some((other) => overlap(other, [input, ...path]));
      return {
        input,
        path: joinPath(path),
        use: !isRead ? 'hidden' : isOutput ? 'revealed' : 'tested',
      };
    });
  });
}

/** Each path starts with an input's name. */
function pathsRead(node: TypedNode): string[][] {
  const path = pathOf(node);
  return path ? [path] : node.args.flatMap(pathsRead);
}

function pathOf({ op, args, param }: TypedNode): string[] | undefined {
  if (op === 'input') return [param as string];
  const parent = op === 'property' ? pathOf(args[0]) : undefined;
  return parent && [...parent, param as string];
}

function pathsIn(claim: Claim, path: string[] = []): string[][] {
  const members = membersOf(claim) ?? [];
  if (members.length === 0) return path.length === 0 ? [] : [path];
  return members.flatMap(([key, member]) => pathsIn(member, [...path, key]));
}

/** Whether one path is the other or lies inside it. */
function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a
    .slice(0, b.length)
    .every((segment, index) => segment.normalize() === b[index].normalize());
}
