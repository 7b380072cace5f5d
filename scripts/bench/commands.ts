import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { readKeyFile } from '../../src/io/key-file.js';
import { createProgram, PresentationRequest, prove } from '../../src/index.js';
import {
  CLI,
  inScratch,
  median,
  note,
  rounded,
  secondsOf,
  type Row,
  type Settings,
} from './measure.js';
import { startSubject } from './subject-process.js';
import type { SubjectName } from './subjects.js';

export function run({ rounds }: Settings): Promise<Row[]> {
  note('whole commands');
  return inScratch(async (cwd) => {
    const attesta = (line: string, expected = 0): string => {
      const args = line.split(' ').map((arg) => arg.replaceAll('_', ' '));
      const { status, stdout, stderr } = spawnSync(process.execPath, [CLI, ...args], {
        cwd,
        encoding: 'utf8',
      });
      if (status !== expected) throw new Error(`attesta ${line} exited ${status}: ${stderr}`);
      return stdout;
    };
    const time = async (work: () => unknown): Promise<number> => {
      const samples: number[] = [];
      while (samples.length < rounds) samples.push(await secondsOf(work));
      return rounded(median(samples));
    };
    const [issuer, owner] = ['issuer', 'owner'].map(
      (name) => JSON.parse(attesta(`keygen --out ${name} --json`)).publicKey,
    );
    attesta(`issue --claims {"age":30} --issuer issuer --owner ${owner} --out credential`);
    const ask = (age: number): string =>
      `request --rule age_gte_${age} --issuer ${issuer} --audience https://a.example --out ask${age}`;
    const answer = (age: number): string =>
      `prove --request ask${age} --credential credential --key owner --out proof`;
    [18, 99].forEach((age) => attesta(ask(age)));

    const text = (name: string): string => readFileSync(join(cwd, name), 'utf8');
    const request = PresentationRequest.fromJSON(text('ask18'));
    const options = {
      owner: await readKeyFile(join(cwd, 'owner')),
      credentials: [text('credential')],
    };
    await createProgram(request.spec).compile();
    const proveOnce = async (name: SubjectName): Promise<void> => {
      const subject = startSubject(name, 'native', join(cwd, name));
      await subject.run('compile');
      await subject.run('prove').finally(subject.stop);
    };
    // These fill the caches.
    attesta(answer(18));
    await proveOnce('floor');
    await proveOnce('mina-attestations');

    const commands: Record<string, () => unknown> = {
      '--help': () => attesta('--help'),
      check: () => attesta('check credential'),
      request: () => attesta(ask(99)),
      explain: () => attesta('explain ask18'),
      'prove, a false statement': () => attesta(answer(99), 1),
      'proving alone, in a running process': () => prove(request, options),
      'prove, warm cache': () => attesta(answer(18)),
      'a process that proves an empty ZkProgram': () => proveOnce('floor'),
      'a process that proves with mina-attestations': () => proveOnce('mina-attestations'),
      'verify, warm cache': () => attesta('verify --request ask18 --presentation proof'),
    };
    const rows: Row[] = [];
    for (const [command, work] of Object.entries(commands))
      rows.push({ command, seconds: await time(work) });
    return rows;
  });
}
