import { createRequire } from 'node:module';
import { homedir } from 'node:os';
import { join } from 'node:path';
import { getBackendPreference, setBackend, type Cache } from 'o1js';
import { diskKeyCache } from './disk-key-cache.js';

interface NativeAddon {
  caml_pasta_fp_poseidon_block_cipher(state: Uint8Array): Uint8Array;
}

const addon = loadNativeAddon();

/** The Poseidon permutation in Rust, about twelve times faster than o1js's JavaScript one. */
export const nativePermutation: ((state: Uint8Array) => Uint8Array) | undefined =
  addon?.caml_pasta_fp_poseidon_block_cipher;

export function defaultKeyCache(): Cache {
  const base = process.env.XDG_CACHE_HOME || join(homedir(), '.cache');
  const directory = process.env.ATTESTA_CACHE || join(base, 'attesta');
  return diskKeyCache(join(directory, getBackendPreference()));
}

function loadNativeAddon(): NativeAddon | undefined {
  try {
    const fromO1js = createRequire(createRequire(import.meta.url).resolve('o1js'));
    return fromO1js(`@o1js/native-${process.platform}-${process.arch}`) as NativeAddon;
  } catch {
    return undefined;
  }
}

function preferNativeProver(): void {
  const alreadyChosen = '__o1js_backend_preference' in globalThis;
  if (addon === undefined || alreadyChosen) return;
  try {
    setBackend('native');
  } catch {
    // The host program loaded o1js's bindings first, which fixes the backend.
  }
}

preferNativeProver();
