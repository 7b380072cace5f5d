/** A command is a short process, so it keeps on disk what a long one would keep in memory. */
import module from 'node:module';
import { cacheDirectory, diskKeyCache } from '../platform/disk-key-cache.js';
import { nativeAddon } from '../platform/native-addon.js';
import { cacheReferenceStrings } from '../platform/reference-strings.js';

/** Call before o1js loads. It changes the whole process, which is why the library does not. */
export function warmStart(): void {
  // o1js's bindings are 40 MB of JavaScript. Node 20 has no such cache.
  module.enableCompileCache?.(cacheDirectory('node'));
  if (nativeAddon) cacheReferenceStrings(nativeAddon, diskKeyCache(cacheDirectory('native')));
}
