import { createRequire } from 'node:module';

export interface NativeAddon {
  caml_pasta_fp_poseidon_block_cipher(state: Uint8Array): Uint8Array;
}

/** The Rust library behind o1js's native prover, where it is installed. This loads no o1js. */
export const nativeAddon: NativeAddon | undefined = load();

function load(): NativeAddon | undefined {
  try {
    const fromO1js = createRequire(createRequire(import.meta.url).resolve('o1js'));
    return fromO1js(`@o1js/native-${process.platform}-${process.arch}`) as NativeAddon;
  } catch {
    return undefined;
  }
}
