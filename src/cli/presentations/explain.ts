import { describeRequest, layOut } from '../../presentation/request/explain.js';
import { report, type JsonFlag } from '../output.js';
import { readRequest } from './request-file.js';

export async function explain(path: string, flags: JsonFlag): Promise<void> {
  const parts = describeRequest(await readRequest(path));
  report(flags, parts, layOut({ ...parts, warnings: [] }));
}
