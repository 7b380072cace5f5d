import { z } from 'zod';
import { parseWith } from '../../io/versioned.js';
import { castGiven, witnessValue } from '../types/values.js';
import { rowsToCheck } from '../rows.js';
import type { AttestationKind } from './kind.js';

export const noneKind: AttestationKind<object, undefined> = {
  name: 'none',
  hasIssuer: false,
  parseOptions: (options) => parseWith(z.strictObject({}), options, 'options'),
  read: (evidence, _options, shape) => ({
    claims: castGiven(shape, evidence, ['data']),
    witness: undefined,
  }),
  circuit: ({ shape, attested }) => ({ data: witnessValue(shape, () => attested().claims) }),
  words: () => ({
    source: 'self-asserted data',
    caveats: ['Nobody vouches for it: the owner can enter anything.'],
  }),
  rows: (_options, shape) => rowsToCheck(shape),
};
