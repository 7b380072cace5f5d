import { LATEST_TIME } from '../../core/time.js';
import { InputError, RefusedError } from '../../errors.js';
import { excerpt } from '../../io/text.js';
import type { Format } from '../session.js';
import { timestamp, type Queries } from './database.js';

/** `due`: a native credential that is revoked here, and still accepted until that is published. */
export type IssuedStatus = 'active' | 'due' | 'revoked';

export interface IssuedRecord {
  /** A native credential's own id; for the other formats, a hash of what was signed. */
  id: string;
  format: Format;
  type: string;
  owner: string;
  issuedAt: string;
  status: IssuedStatus;
  reason: 'operator' | 'moved' | null;
}

export interface IssuedFilter {
  type?: string;
  owner?: string;
  status?: IssuedStatus;
  /** Newest first. Default 100. */
  limit?: number;
}

export interface NewRecord extends Pick<IssuedRecord, 'id' | 'format' | 'type' | 'owner'> {
  unique?: { hash: string; moveAfterMs: number };
}

const STATUS = `case when revoked_at is null then 'active'
  when format = 'attesta' and published_at is null then 'due' else 'revoked' end`;
const COLUMNS = `id, format, type, owner, to_json(issued_at) as "issuedAt", ${STATUS} as status, reason`;

/** What the service has issued, and to which key. It holds no attribute. */
export class Issued {
  constructor(private readonly database: Queries) {}

  list({ type, owner, status, limit = 100 }: IssuedFilter = {}): Promise<IssuedRecord[]> {
    return this.database.query(
      `select ${COLUMNS} from issued
       where ($1::text is null or type = $1) and ($2::text is null or owner = $2)
         and ($3::text is null or ${STATUS} = $3)
       order by issued_at desc, id limit $4`,
      [type ?? null, owner === undefined ? null : ownerOf(owner), status ?? null, limit],
    );
  }

  /** Revokes all of `ids`, or none if one is unknown. Native credentials become `due`. */
  async revoke(ids: string[]): Promise<IssuedRecord[]> {
    const [unknown] = await this.database.query<{ id: string }>(
      'select unnest($1::text[]) as id except select id from issued where id = any($1)',
      [ids],
    );
    if (unknown !== undefined) {
      throw new InputError('ID_UNKNOWN', `nothing was issued as ${excerpt(unknown.id)}`);
    }
    return this.revokeWhere('id = any($1)', [ids]);
  }

  /** Revokes everything issued to an address, or only its credentials of one type. */
  async revokeOwner(owner: string, type?: string): Promise<IssuedRecord[]> {
    const condition = 'owner = $1 and ($2::text is null or type = $2)';
    const records = await this.revokeWhere(condition, [ownerOf(owner), type ?? null]);
    if (records.length > 0) return records;
    throw new InputError('ID_UNKNOWN', 'no such credential was issued to that owner');
  }

  /** @internal Published ones too, since another registry may not have them yet. */
  async revokedNativeIds(): Promise<string[]> {
    const rows = await this.database.query<{ id: string }>(
      `select id from issued where format = 'attesta' and revoked_at is not null
       order by revoked_at, id`,
    );
    return rows.map(({ id }) => id);
  }

  /** @internal */
  async markPublished(ids: string[]): Promise<void> {
    await this.database.query(
      'update issued set published_at = now() where id = any($1) and published_at is null',
      [ids],
    );
  }

  /** @internal */
  async isRevoked(id: string): Promise<boolean> {
    const sql = 'select 1 from issued where id = $1 and revoked_at is not null';
    return (await this.database.query(sql, [id])).length > 0;
  }

  private revokeWhere(
    condition: string,
    parameters: Parameters<Queries['query']>[1],
  ): Promise<IssuedRecord[]> {
    return this.database.query(
      `update issued
       set revoked_at = coalesce(revoked_at, now()), reason = coalesce(reason, 'operator')
       where ${condition} returning ${COLUMNS}`,
      parameters,
    );
  }
}

/** Ethereum and bech32 addresses ignore case, so one key would otherwise have many spellings. */
export function ownerOf(address: string): string {
  return /^(0x|bc1)/i.test(address) ? address.toLowerCase() : address;
}

/** Records a credential, and revokes what its unique value held on other keys. Needs a transaction. */
export async function addRecord(queries: Queries, record: NewRecord, now: number): Promise<void> {
  const { id, format, type, unique } = record;
  const owner = ownerOf(record.owner);
  if (unique !== undefined) {
    const holder = [type, unique.hash, owner, timestamp(now)];
    // With no wait, a replica whose clock is behind must not refuse the move.
    const cutoff = unique.moveAfterMs === 0 ? LATEST_TIME : Math.max(0, now - unique.moveAfterMs);
    // The row's lock orders rival issuances, so the update below sees every earlier one.
    const held = await queries.query(
      `insert into holders as h (type, unique_hash, owner, since) values ($1, $2, $3, $4)
       on conflict (type, unique_hash) do update
       set owner = $3, since = case when h.owner = $3 then h.since else $4 end
       where h.owner = $3 or h.since <= $5 returning 1`,
      [...holder, timestamp(cutoff)],
    );
    if (held.length === 0) {
      throw new RefusedError(
        'MOVE_REFUSED',
        `another key holds this ${type} credential, and the issuer does not let it move now`,
      );
    }
    await queries.query(
      `update issued set revoked_at = $4, reason = 'moved'
       where type = $1 and unique_hash = $2 and owner <> $3 and revoked_at is null`,
      holder,
    );
  }
  // Two foreign credentials with equal content, made in one millisecond, are one credential.
  await queries.query(
    `insert into issued (id, format, type, owner, unique_hash, issued_at)
     values ($1, $2, $3, $4, $5, $6) on conflict (id) do nothing`,
    [id, format, type, owner, unique?.hash ?? null, timestamp(now)],
  );
}
