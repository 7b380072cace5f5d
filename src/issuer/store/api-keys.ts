import { randomBytes } from 'node:crypto';
import { InputError } from '../../errors.js';
import type { Queries } from './database.js';
import { digest, randomToken } from './tokens.js';

/** An API key may sit in a web page; a secret key is for back ends. */
export type Caller = 'anonymous' | 'api-key' | 'secret-key';

export interface KeyPair {
  id: string;
  name: string;
  apiKey: string;
  secretKey: string;
}

export interface KeyRecord {
  id: string;
  name: string;
  createdAt: string;
  revokedAt: string | null;
}

export class ApiKeys {
  constructor(private readonly database: Queries) {}

  /** The only time the keys are seen: the database keeps their hashes. */
  async create(name: string): Promise<KeyPair> {
    if (!/^\P{C}{1,100}$/u.test(name)) {
      throw new InputError('VALUE_INVALID', "a key's name is 1 to 100 visible characters");
    }
    const id = randomBytes(6).toString('hex');
    const pair = { id, name, apiKey: `ak_${randomToken()}`, secretKey: `sk_${randomToken()}` };
    await this.database.query(
      'insert into api_keys (id, name, api_key_hash, secret_key_hash) values ($1, $2, $3, $4)',
      [id, name, digest(pair.apiKey), digest(pair.secretKey)],
    );
    return pair;
  }

  list(): Promise<KeyRecord[]> {
    return this.database.query(
      `select id, name, to_json(created_at) as "createdAt", to_json(revoked_at) as "revokedAt"
       from api_keys order by created_at, id`,
    );
  }

  /** Revokes both keys of a pair, on every replica at once. */
  async revoke(id: string): Promise<void> {
    const found = await this.database.query(
      'update api_keys set revoked_at = coalesce(revoked_at, now()) where id = $1 returning id',
      [id],
    );
    // The id is not repeated: it may be a key in the wrong place.
    if (found.length === 0) throw new InputError('ID_UNKNOWN', 'no key pair has that id');
  }

  /** @internal */
  async callerOf(token: string): Promise<Caller | undefined> {
    const [row] = await this.database.query<{ secret: boolean }>(
      `select secret_key_hash = $1 as secret from api_keys
       where (api_key_hash = $1 or secret_key_hash = $1) and revoked_at is null`,
      [digest(token)],
    );
    return row && (row.secret ? 'secret-key' : 'api-key');
  }
}
