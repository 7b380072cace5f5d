import { joinPath, splitPath } from '../credential/path.js';
import { leavesIn } from '../presentation/request/revealed.js';
import type { TypedNode } from '../spec/data.js';
import { pathOf } from '../spec/operations/structure.js';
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
   * which can give the value away. `hidden`: neither its value nor its presence enters the proof.
   */
  use: 'revealed' | 'tested' | 'hidden';
}

export function disclosures(
  spec: CheckedSpec,
  credentials: Record<string, HeldCredential>,
): Disclosure[] {
  const [inOutputs, inConditions] = [spec.data, spec.assert].map(pathsRead);
  return Object.entries(credentials).flatMap(([input, { claims }]) => {
    // A declared type is a condition too.
    const declared = leavesOf(spec.inputs[input].type).map(({ path }) => [input, ...path]);
    const tested = [...declared, ...inConditions];
    return leavesIn(claims)
      .filter(({ path }) => path.length > 0)
      .map(({ path }): Disclosure => {
        const isIn = (paths: string[][]): boolean =>
          paths.some((other) => overlap(other, [input, ...path]));
        const use = isIn(inOutputs) ? 'revealed' : isIn(tested) ? 'tested' : 'hidden';
        return { input, path: joinPath(path), use };
      });
  });
}

/** Each path starts with an input's name. A record is read by its declared members only. */
function pathsRead(node: TypedNode): string[][] {
  if (node.op === 'issuer') return [];
  if (node.op === 'exists')
    return [[node.args[0].param as string, ...splitPath(node.param as string)]];
  const path = pathOf(node);
  return path
    ? leavesOf(node.type).map((leaf) => [...path, ...leaf.path])
    : node.args.flatMap(pathsRead);
}

/** Whether one path is the other or lies inside it. */
function overlap(a: readonly string[], b: readonly string[]): boolean {
  return a
    .slice(0, b.length)
    .every((segment, index) => segment.normalize() === b[index].normalize());
}
