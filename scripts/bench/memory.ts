import { note, type Row } from './measure.js';
import { startSubject } from './subject-process.js';

const PROOFS = 20;

export async function run(): Promise<Row[]> {
  note(`${PROOFS} proofs in one process`);
  const subject = startSubject('attesta, full', 'native');
  const rows: Row[] = [];
  try {
    await subject.run('compile');
    for (let proofs = 1; proofs <= PROOFS; proofs++) {
      const { rssMiB, peakMiB } = await subject.run('prove');
      if (proofs !== 1 && proofs % 5 !== 0) continue;
      const row: Row = { proofs, 'resident MiB': rssMiB, 'peak MiB': peakMiB };
      // Only at the two ends, so that the rest shows what V8 does when left alone.
      if (proofs === 1 || proofs === PROOFS) {
        row['live heap MiB'] = (await subject.run('collect')).heapMiB;
      }
      rows.push(row);
    }
    return rows;
  } finally {
    await subject.stop();
  }
}
