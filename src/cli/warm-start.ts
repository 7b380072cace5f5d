/** A command is a short process, so it keeps on disk what a long one would keep in memory. */
import { mkdirSync } from 'node:fs';
import module from 'node:module';
import { cacheDirectory, diskKeyCache } from '../platform/disk-key-cache.js';
import { nativeAddon } from '../platform/native-addon.js';
import { cacheReferenceStrings } from '../platform/reference-strings.js';

/** Call before o1js loads. It changes the whole process, which is why the library does not. */
export function warmStart(): void {
  let bytecode: string;
  try {
    bytecode = cacheDirectory('node');
    // Node would create it with the default mode, and whoever can write there can run code.
    mkdirSync(bytecode, { recursive: true, mode: 0o700 });
  } catch {
    // Having no cache only costs time.
    return;
  }
  // o1js's bindings are 40 MB of JavaScript. Node 20 cannot cache their bytecode.
  module.enableCompileCache?.(bytecode);
  if (nativeAddon) cacheReferenceStrings(nativeAddon, diskKeyCache(cacheDirectory('native')));
}
