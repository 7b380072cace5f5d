import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { describe } from '@jest/globals';

const directory = resolve('../shared/vectors');

/** Other implementations' vectors live beside the project, so their tests skip when they are absent. */
export const describeVectors = existsSync(directory) ? describe : describe.skip;

export function vectorPath(name: string): string {
  return resolve(directory, name);
}

export function readVector(name: string): any {
  return JSON.parse(readFileSync(vectorPath(name), 'utf8'));
}
