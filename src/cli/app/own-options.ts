import type { GateOptions } from '../../../contracts/gated/set-up.js';
import { InputError, messageOf } from '../../errors.js';
import { namedValues } from '../values.js';

const BASE_OPTIONS = /^(?:request|verificationKey|slotZero|slotLength|admin|changeDelay|grace)$/;

export function ownOptions(given: string[] | undefined): Record<string, string> {
  const options = namedValues('--option', given);
  const taken = [...options.keys()].find((name) => BASE_OPTIONS.test(name));
  if (taken === undefined) return Object.fromEntries(options);
  throw new InputError('USAGE', `--option is for the zkApp's own options, and ${taken} is not one`);
}

/** A class declares its options only as a type, so this watches which ones its `setUp` reads. */
export async function setUpStrictly(
  app: { setUp(options: GateOptions): Promise<void> },
  options: GateOptions,
): Promise<void> {
  const reads = new Set<string>();
  const watched = new Proxy(options, {
    get(target, name) {
      if (typeof name === 'string') reads.add(name);
      return Reflect.get(target, name);
    },
  });
  const own = (names: string[]): string[] => names.filter((name) => !BASE_OPTIONS.test(name));
  const flags = (names: string[]): string => names.map((name) => `--option ${name}`).join(', ');
  const setUp = `${app.constructor.name}'s setUp`;
  const given = own(Object.keys(options));

  try {
    await app.setUp(watched);
  } catch (cause) {
    const missing = own([...reads]).filter((name) => !(name in options));
    if (missing.length === 0) throw cause;
    const absent = `${setUp} lacks ${flags(missing)} (given: ${given.join(', ') || 'none'})`;
    const reason = messageOf(cause).split('\n')[0];
    throw new InputError('USAGE', `${absent}\nIt failed with: ${reason}`, { cause });
  }

  const unread = given.filter((name) => !reads.has(name));
  if (unread.length === 0) return;
  const known = own([...reads]);
  const message = `${setUp} does not read ${flags(unread)} (it reads: ${known.join(', ') || 'none'})`;
  throw new InputError('USAGE', message);
}
