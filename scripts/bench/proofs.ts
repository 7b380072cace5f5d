import { rm } from 'node:fs/promises';
import { join } from 'node:path';
import { inScratch, median, note, rounded, type Row, type Settings } from './measure.js';
import { startSubject, type Sample, type SubjectProcess } from './subject-process.js';
import type { SubjectName } from './subjects.js';

const PEER = 'mina-attestations';
const COMPARED: SubjectName[] = ['floor', PEER, 'attesta', 'attesta, off-chain only'];
// These have the circuit of `attesta`, so they use its keys and their compiles are not timed.
const VARIANTS: SubjectName[] = ['attesta, full', 'attesta, 256 attributes'];

interface Measured {
  name: SubjectName;
  process: SubjectProcess;
  samples: Record<'cold' | 'warm' | 'prove' | 'verify', Sample[]>;
}

export async function run(settings: Settings): Promise<Row[]> {
  const rows: Row[] = [];
  for (const backend of settings.backends) {
    rows.push(...(await inScratch((directory) => compare(backend, directory, settings))));
  }
  return rows;
}

async function compare(backend: string, directory: string, settings: Settings): Promise<Row[]> {
  const subjects: Measured[] = [];
  try {
    for (const name of [...COMPARED, ...VARIANTS]) {
      note(`${backend}: compiling ${name}`);
      const isVariant = VARIANTS.includes(name);
      const cache = join(directory, isVariant ? 'attesta' : name);
      const samples: Measured['samples'] = { cold: [], warm: [], prove: [], verify: [] };
      for (let round = 0; round < settings.compiles && !isVariant; round++) {
        await rm(cache, { recursive: true, force: true });
        samples.cold.push(await compileOnce(name, backend, cache));
        if (round > 0) samples.warm.push(await compileOnce(name, backend, cache));
      }
      const process = startSubject(name, backend, cache);
      subjects.push({ name, process, samples });
      const warm = await process.run('compile');
      if (!isVariant) samples.warm.push(warm);
    }
    // In turn, so that a slow minute on the machine is slow for every subject.
    for (let round = 1; round <= settings.rounds; round++) {
      note(`${backend}: proving, round ${round}`);
      for (const { process, samples } of subjects) {
        samples.prove.push(await process.run('prove'));
        samples.verify.push(await process.run('verify'));
      }
    }
    const rows: Row[] = [];
    for (const subject of subjects)
      rows.push(await describe(backend, subject, subjects[COMPARED.indexOf(PEER)]));
    return rows;
  } finally {
    await Promise.all(subjects.map(({ process }) => process.stop()));
  }
}

async function compileOnce(name: SubjectName, backend: string, cache: string): Promise<Sample> {
  const process = startSubject(name, backend, cache);
  return process.run('compile').finally(process.stop);
}

async function describe(backend: string, subject: Measured, peer: Measured): Promise<Row> {
  const { rows, proofBytes, peakMiB } = await subject.process.run('rows');
  const row: Row = { backend, subject: subject.name, rows };
  for (const step of ['cold', 'warm', 'prove', 'verify'] as const) {
    const [own, theirs] = [subject, peer].map(({ samples }) =>
      median(samples[step].map(({ seconds }) => seconds)),
    );
    if (subject.samples[step].length === 0) continue;
    row[`${step} s`] = rounded(own);
    row[`${step} ÷ peer`] = rounded(own / theirs);
  }
  return { ...row, bytes: proofBytes, 'peak MiB': peakMiB };
}
