import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, test } from '@jest/globals';
import { claimDirectory, queriesThrough } from '../../src/issuer/store/directory-owner.js';
import { Store } from '../../src/issuer/store/store.js';
import { scratchDirectory } from '../support/cli.js';
import { storeTests } from '../support/issuer-store.js';
import { withCode } from '../support/issuer.js';

const scratch = scratchDirectory();

describe('the store on PGlite', () => storeTests(async () => ':memory:'));

describe('a data directory', () => {
  test('has one owner among rivals, who answers the others and leaves nothing behind', async () => {
    const claims = await Promise.all(Array.from({ length: 8 }, () => claimDirectory(scratch)));
    const owners = claims.filter((claim) => typeof claim !== 'string');
    expect(owners).toHaveLength(1);
    owners[0].share({ query: async (sql, parameters): Promise<any> => [{ sql, parameters }] });
    const queries = queriesThrough((await claimDirectory(scratch)) as string);
    expect(await queries.query('select', [1])).toEqual([{ sql: 'select', parameters: [1] }]);
    await owners[0].release();
    expect(readdirSync(scratch)).toEqual([]);
    await expect(queries.query('select')).rejects.toEqual(withCode('STORE_BUSY'));
  });

  test('is refused when it is missing, too deep for a socket, or really a URL', async () => {
    await expect(Store.open(join(scratch, 'typo'), { existing: true })).rejects.toThrow(
      /no issuer/,
    );
    await expect(Store.open(join(scratch, 'x'.repeat(100)))).rejects.toThrow(/too long/);
    await expect(Store.open('mysql://user:secret@db/x')).rejects.toThrow(/postgres:\/\/ URL or a/);
  });
});
