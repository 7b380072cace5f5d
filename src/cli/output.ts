import { printable } from '../io/text.js';

export interface JsonFlag {
  json?: boolean;
}

/** Prints a command's result: one JSON object with `--json`, else the text. Warnings go to stderr too. */
export function report<Data extends object>(
  flags: JsonFlag,
  data: Data & { warnings?: readonly string[] },
  text: string,
): void {
  for (const warning of data.warnings ?? [])
    console.error(`attesta: warning: ${printable(warning)}`);
  console.log(flags.json ? JSON.stringify(data) : text);
}

/** Runs slow work, showing it and its duration on a terminal. Piped output stays clean. */
export async function withProgress<T>(label: string, work: () => Promise<T>): Promise<T> {
  if (!process.stderr.isTTY) return work();
  const start = performance.now();
  process.stderr.write(`${label}… `);
  try {
    return await work();
  } finally {
    process.stderr.write(`${((performance.now() - start) / 1000).toFixed(1)} s\n`);
  }
}

/** Shows how far a long loop has come, on one line of a terminal. */
export function showCount(label: string, done: number, total: number): void {
  if (!process.stderr.isTTY || (done % 10 !== 1 && done < total)) return;
  process.stderr.write(`\r${label}… ${done} of ${total}${done === total ? '\n' : ''}`);
}
