import { describeRequest, explain as inWords } from '../../presentation/request/explain.js';
import { report, type JsonFlag } from '../output.js';
import { readRequest } from './request-file.js';

export async function explain(path: string, flags: JsonFlag): Promise<void> {
  const request = await readRequest(path);
  report(flags, describeRequest(request), inWords(request));
}
