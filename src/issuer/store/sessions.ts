import { RefusedError } from '../../errors.js';
import type { CheckOutcome, SessionRequest } from '../session.js';
import { timestamp, type Queries } from './database.js';
import { digest } from './tokens.js';

export interface Session {
  /** The hash of the session id, which itself is never stored. */
  key: string;
  request: SessionRequest;
  /** Undefined until the outside check has ended. */
  outcome?: CheckOutcome;
}

interface Row {
  id_hash: string;
  request: string;
  outcome: string | null;
}

/** Longer than any step, so that a claim runs out only if its replica died. */
const CLAIM_MS = 60_000;

export function unknownSession(): RefusedError {
  return new RefusedError(
    'SESSION_UNKNOWN',
    'the session is unknown, has expired or was already used; ask for a new challenge',
  );
}

/** Challenges in progress. JSON is kept as text, because jsonb refuses a NUL in a string. */
export class Sessions {
  constructor(private readonly database: Queries) {}

  /** Without a `checkId`, no outside check is awaited. */
  async create(
    ids: { sessionId: string; checkId?: string },
    request: SessionRequest,
    expiresAt: number,
  ): Promise<void> {
    const passed: CheckOutcome = { evidence: {} };
    await this.database.query(
      `insert into sessions (id_hash, check_hash, request, outcome, expires_at)
       values ($1, $2, $3, $4, $5)`,
      [
        digest(ids.sessionId),
        ids.checkId === undefined ? null : digest(ids.checkId),
        JSON.stringify(request),
        ids.checkId === undefined ? JSON.stringify(passed) : null,
        timestamp(expiresAt),
      ],
    );
  }

  find(sessionId: string, now: number): Promise<Session> {
    return this.findWhere('id_hash = $1', sessionId, now);
  }

  /** The session whose outside check has this id and has not ended. */
  findWaiting(checkId: string, now: number): Promise<Session> {
    return this.findWhere('check_hash = $1 and outcome is null', checkId, now);
  }

  /** Lets one caller at a time, on any replica, take the next step from where `session` stood. */
  async claim({ key, outcome }: Session, now: number): Promise<void> {
    const claimed = await this.database.query(
      `update sessions set claimed_until = $3
       where id_hash = $1 and (claimed_until is null or claimed_until <= $2)
         and outcome is ${outcome === undefined ? 'null' : 'not null'}
       returning 1`,
      [key, timestamp(now), timestamp(now + CLAIM_MS)],
    );
    if (claimed.length === 0) throw unknownSession();
  }

  async release({ key }: Session): Promise<void> {
    await this.database.query('update sessions set claimed_until = null where id_hash = $1', [key]);
  }

  async endCheck({ key }: Session, outcome: CheckOutcome): Promise<void> {
    const ended = await this.database.query(
      `update sessions set outcome = $2, claimed_until = null
       where id_hash = $1 and outcome is null returning 1`,
      [key, JSON.stringify(outcome)],
    );
    if (ended.length === 0) throw unknownSession();
  }

  /** True for the one caller that removed it. */
  async remove({ key }: Session, queries = this.database): Promise<boolean> {
    const rows = await queries.query('delete from sessions where id_hash = $1 returning 1', [key]);
    return rows.length === 1;
  }

  async removeExpired(now: number): Promise<void> {
    await this.database.query('delete from sessions where expires_at <= $1', [timestamp(now)]);
  }

  private async findWhere(condition: string, id: string, now: number): Promise<Session> {
    const [row] = await this.database.query<Row>(
      `select id_hash, request, outcome from sessions where ${condition} and expires_at > $2`,
      [digest(id), timestamp(now)],
    );
    if (row === undefined) throw unknownSession();
    return {
      key: row.id_hash,
      request: JSON.parse(row.request) as SessionRequest,
      outcome: row.outcome === null ? undefined : (JSON.parse(row.outcome) as CheckOutcome),
    };
  }
}
