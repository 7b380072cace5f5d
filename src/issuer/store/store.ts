import { InputError } from '../../errors.js';
import { ApiKeys } from './api-keys.js';
import { connectToServer, type Database } from './database.js';
import { hasDatabase, openDirectory, openInMemory } from './embedded.js';
import { addRecord, Issued, type NewRecord } from './issued.js';
import { migrate } from './migrations.js';
import { Sessions, unknownSession, type Session } from './sessions.js';

export const DEFAULT_DATABASE = '.attesta/issuer';

export interface OpenOptions {
  /** For short commands: reach a directory through the server that has it open. */
  shared?: boolean;
  /** Refuse to create a directory, so that a mistyped path is not an empty database. */
  existing?: boolean;
}

/** Everything that the service keeps. Replicas share nothing else. */
export class Store {
  readonly keys: ApiKeys;
  readonly sessions: Sessions;
  readonly issued: Issued;

  private constructor(readonly database: Database) {
    this.keys = new ApiKeys(database);
    this.sessions = new Sessions(database);
    this.issued = new Issued(database);
  }

  /** `location` is a `postgres://` URL, a directory or `:memory:`. */
  static async open(location: string, options: OpenOptions = {}): Promise<Store> {
    const database = await openDatabase(location, options);
    try {
      await migrate(database);
    } catch (error) {
      await database.close();
      throw error;
    }
    return new Store(database);
  }

  /** The stored secret, or `proposal` if this is the first. Replicas that race get one value. */
  async secret(name: string, proposal: string): Promise<string> {
    const [{ value }] = await this.database.query<{ value: string }>(
      `insert into service_secrets as s values ($1, $2)
       on conflict (name) do update set value = s.value returning value`,
      [name, proposal],
    );
    return value;
  }

  /** Uses up the session and records the credential: both or neither. */
  complete(session: Session, record: NewRecord, now: number): Promise<void> {
    return this.database.transaction(async (queries) => {
      if (!(await this.sessions.remove(session, queries))) throw unknownSession();
      await addRecord(queries, record, now);
    });
  }

  async sweep(now: number): Promise<void> {
    await this.sessions.removeExpired(now);
    await this.database.maintain?.();
  }

  close(): Promise<void> {
    return this.database.close();
  }
}

function openDatabase(location: string, options: OpenOptions): Promise<Database> {
  if (/^postgres(ql)?:\/\//.test(location)) return connectToServer(location);
  if (location === ':memory:') return openInMemory();
  if (location === '' || /:\/\/|password=/.test(location)) {
    throw new InputError('CONFIG_INVALID', 'the database is a postgres:// URL or a directory');
  }
  if (options.existing && !hasDatabase(location)) {
    throw new InputError('FILE_UNUSABLE', `there is no issuer database in ${location}`);
  }
  return openDirectory(location, options.shared ?? false);
}
