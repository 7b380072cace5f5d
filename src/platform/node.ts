import { getBackendPreference, setBackend, type Cache } from 'o1js';
import { cacheDirectory, diskKeyCache } from './disk-key-cache.js';
import { nativeAddon } from './native-addon.js';

export { limitGarbage } from './garbage.js';

/** The Poseidon permutation in Rust, about twelve times faster than o1js's JavaScript one. */
export const nativePermutation: ((state: Uint8Array) => Uint8Array) | undefined =
  nativeAddon?.caml_pasta_fp_poseidon_block_cipher;

export function defaultKeyCache(): Cache {
  const backend = getBackendPreference();
  const cache = diskKeyCache(cacheDirectory(backend));
  return backend === 'native' ? withoutReferenceStrings(cache) : cache;
}

/** The native prover derives a reference string in a third of the time that o1js takes to read one. */
function withoutReferenceStrings(cache: Cache): Cache {
  let wasAskedForOne = false;
  return {
    ...cache,
    read(header) {
      wasAskedForOne = header.kind === 'srs';
      return wasAskedForOne ? undefined : cache.read(header);
    },
    // o1js asks this straight after a miss, and on a yes spends seconds encoding the string.
    get canWrite() {
      const declines = wasAskedForOne;
      wasAskedForOne = false;
      return !declines;
    },
  };
}

function preferNativeProver(): void {
  const alreadyChosen = '__o1js_backend_preference' in globalThis;
  if (nativeAddon === undefined || alreadyChosen) return;
  try {
    setBackend('native');
  } catch {
    // The host program loaded o1js's bindings first, which fixes the backend.
  }
}

preferNativeProver();
