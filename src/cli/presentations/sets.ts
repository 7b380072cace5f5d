import { InputError } from '../../errors.js';
import { MIB, readTextFile } from '../../io/files.js';
import { parseJson } from '../../io/json.js';
import { MerkleSet } from '../../spec/merkle-set.js';
import { report, withProgress, type JsonFlag } from '../output.js';
import { anyWarnings } from '../values.js';

// Room for a million addresses.
const MAX_SET_BYTES = 128 * MIB;

export function readSet(path: string): Promise<MerkleSet> {
  const parse = (text: string): MerkleSet => {
    const values = parseJson(text, MAX_SET_BYTES);
    if (!Array.isArray(values)) throw new InputError('FORMAT_INVALID', 'a set is a JSON list');
    return MerkleSet.from(values);
  };
  return withProgress(`Hashing ${path}`, () => readTextFile(path, parse, MAX_SET_BYTES));
}

export function setWarnings(path: string, set: MerkleSet): string[] {
  return set.warnings.map((warning) => `${path}: ${warning}`);
}

export async function setRoot(path: string, flags: JsonFlag): Promise<void> {
  const set = await readSet(path);
  const root = set.root.toString();
  report(flags, { root, ...anyWarnings(setWarnings(path, set)) }, root);
}
