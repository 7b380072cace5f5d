import { readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, jest, test } from '@jest/globals';
import { diskKeyCache } from '../../src/platform/disk-key-cache.js';
import { nativeAddon } from '../../src/platform/native-addon.js';
import { cacheReferenceStrings } from '../../src/platform/reference-strings.js';
import { scratchDirectory } from '../support/cli.js';

const scratch = scratchDirectory();
const [SIZE, LOG_DOMAIN] = [64, 4];

(nativeAddon ? describe : describe.skip).each(['fp', 'fq'])('the parameters of %s', (field) => {
  const directory = join(scratch, field);
  const srs = (name: string) => `caml_${field}_srs_${name}`;

  /** What a new process would hold after its first verification, and how much of it was derived. */
  function start(cacheAt?: string) {
    const addon: any = { ...nativeAddon, [`caml_pasta_${field}_plonk_proof_verify`]: () => true };
    const derivations = ['create_parallel', 'get_lagrange_basis'].map(
      (name) => (addon[srs(name)] = jest.fn(addon[srs(name)])),
    );
    if (cacheAt) cacheReferenceStrings(addon, diskKeyCache(cacheAt));
    const handle = addon[srs('create_parallel')](SIZE);
    addon[`caml_pasta_${field}_plonk_proof_verify`]({ domain: { log_size_of_group: LOG_DOMAIN } });
    const derived = derivations.flatMap(({ mock }) => mock.calls).length;
    const hadBasis = addon[srs('maybe_lagrange_commitment')](handle, 2 ** LOG_DOMAIN, 0) !== null;
    const basis = addon[srs('get_lagrange_basis')](handle, 2 ** LOG_DOMAIN);
    const points = [addon[srs('get')](handle), basis.map(({ unshifted }: any) => unshifted)];
    return { derived, hadBasis, points: JSON.stringify(points) };
  }

  test('are derived once, and read back the same', () => {
    const { points } = start();
    expect(start(directory)).toEqual({ derived: 2, hadBasis: true, points });
    expect(start(directory)).toEqual({ derived: 0, hadBasis: true, points });
  });

  test('are derived again when the cache is damaged or cannot be written', () => {
    const { points } = start();
    const files = readdirSync(directory).map((name) => join(directory, name));
    for (const file of files) writeFileSync(file, Buffer.alloc(100));
    expect(start(join(files[0], 'under-a-file'))).toMatchObject({ derived: 2, points });
    expect(start(directory)).toMatchObject({ derived: 2, points });
    expect(start(directory)).toMatchObject({ derived: 0, points });
  });
});
