import pg from 'pg';
import { InputError, messageOf } from '../../errors.js';

export type Parameter = string | number | null | string[];

export interface Queries {
  query<Row>(sql: string, parameters?: Parameter[]): Promise<Row[]>;
}

/** One SQL dialect over PGlite and a PostgreSQL server. */
export interface Database extends Queries {
  transaction<T>(work: (queries: Queries) => Promise<T>): Promise<T>;
  /** Upkeep that a server does by itself and PGlite does not. */
  maintain?(): Promise<void>;
  close(): Promise<void>;
}

interface Driver {
  query(sql: string, parameters?: Parameter[]): Promise<{ rows: unknown[] }>;
}

export function queriesOf(driver: Driver): Queries {
  return {
    query: async <Row>(sql: string, parameters?: Parameter[]) =>
      (await driver.query(sql, parameters)).rows as Row[],
  };
}

export function timestamp(time: number): string {
  return new Date(time).toISOString();
}

export async function connectToServer(connectionString: string): Promise<Database> {
  const pool = new pg.Pool({
    connectionString,
    connectionTimeoutMillis: 10_000,
    query_timeout: 30_000,
  });
  // A lost connection fails its query and is replaced. Unheard, its event would end the process.
  pool.on('error', () => {});
  pool.on('connect', (client) => client.on('error', () => {}));
  try {
    await pool.query('select 1');
  } catch (error) {
    await pool.end();
    const cause = messageOf(error) || (error as NodeJS.ErrnoException).code;
    throw new InputError('DATABASE_UNREACHABLE', `cannot connect to PostgreSQL: ${cause}`);
  }
  return {
    ...queriesOf(pool),
    async transaction(work) {
      const client = await pool.connect();
      let isBroken = false;
      try {
        await client.query('begin');
        const result = await work(queriesOf(client));
        await client.query('commit');
        return result;
      } catch (error) {
        await client.query('rollback').catch(() => (isBroken = true));
        throw error;
      } finally {
        client.release(isBroken);
      }
    },
    close: () => pool.end(),
  };
}
