import { benchIssuer } from '../bench-issuer.js';
import { note, rounded, type Row, type Settings } from './measure.js';

export async function run({ issuances }: Settings): Promise<Row[]> {
  note(`${issuances} issuances`);
  const { issuancesPerSecond, serverCpuMs, walletCpuMs, memory } = await benchIssuer(issuances);
  return [
    {
      issuances,
      'a second': rounded(issuancesPerSecond),
      'server CPU ms': rounded(serverCpuMs),
      'wallet CPU ms': rounded(walletCpuMs),
      'server MiB at each tenth': memory.map(({ rssMb }) => Math.round(rssMb)).join(', '),
    },
  ];
}
