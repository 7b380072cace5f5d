import { assertVersion } from '../../io/versioned.js';
import type { Database, Queries } from './database.js';

/** A database has version n once the first n of these have run. Only ever append. */
const MIGRATIONS: string[][] = [
  [
    `create table service_secrets (name text primary key, value text not null)`,
    `create table api_keys (
       id text primary key,
       name text not null,
       api_key_hash text not null unique,
       secret_key_hash text not null unique,
       created_at timestamptz not null default now(),
       revoked_at timestamptz
     )`,
    `create table sessions (
       id_hash text primary key,
       check_hash text unique,
       request text not null,
       outcome text,
       expires_at timestamptz not null,
       claimed_until timestamptz
     )`,
    `create index on sessions (expires_at)`,
    `create table holders (
       type text not null,
       unique_hash text not null,
       owner text not null,
       since timestamptz not null,
       primary key (type, unique_hash)
     )`,
    `create table issued (
       id text primary key,
       format text not null,
       type text not null,
       owner text not null,
       unique_hash text,
       issued_at timestamptz not null,
       revoked_at timestamptz,
       reason text,
       published_at timestamptz
     )`,
    `create index on issued (owner)`,
    `create index on issued (type, unique_hash) where unique_hash is not null`,
  ],
];

const MIGRATION_LOCK = 0x61747465;

/** Brings the database up to date, all or nothing. Refuses one that a newer release wrote. */
export async function migrate(database: Database): Promise<void> {
  if ((await versionOf(database)) === MIGRATIONS.length) return;
  await database.transaction(async (queries) => {
    // Replicas that start together take turns.
    await queries.query(`select pg_advisory_xact_lock(${MIGRATION_LOCK})`);
    await queries.query('create table if not exists issuer_migrations (version int primary key)');
    for (let version = await versionOf(queries); version < MIGRATIONS.length; version++) {
      for (const statement of MIGRATIONS[version]) await queries.query(statement);
      await queries.query('insert into issuer_migrations values ($1)', [version + 1]);
    }
  });
}

async function versionOf(queries: Queries): Promise<number> {
  const tables = await queries.query(`select 1 where to_regclass('issuer_migrations') is not null`);
  if (tables.length === 0) return 0;
  const [{ version }] = await queries.query<{ version: number }>(
    'select coalesce(max(version), 0) as version from issuer_migrations',
  );
  if (version > MIGRATIONS.length) assertVersion('issuer database', version, MIGRATIONS.length);
  return version;
}
