import { AttestaError, RefusedError } from '../errors.js';
import { excerpt } from '../io/text.js';

const MEANINGS: [RegExp, string][] = [
  [/Account_app_state/, "the contract's state changed before it was included"],
  [/Account_action_state/, 'the queue moved on before it was included'],
  [/Account_proved_state/, 'the contract is not set up, or was set up already'],
  [/Account_is_new/, 'an account that had to be new exists: the nullifier was already used'],
  [/Valid_while/, 'its block falls outside the slots in which it is valid'],
  [/Invalid_nonce|Account_nonce|Insufficient_replace_fee/, 'another transaction took its nonce'],
  [/Insufficient_funds|Overflow|insufficient_balance/, 'an account has too little MINA'],
  [/Insufficient_fee/, 'the fee is too low; raise "fee" in config.json'],
  [/Fee_payer_account_not_found/, 'the fee payer has no account; fund it first'],
  [/Invalid_fee_excess|insufficient_to_create/, 'a new account was not paid for'],
  [/Update_not_permitted/, "the account's permissions forbid the change"],
  [/verification_key|Invalid_proof/, 'the proof does not fit the deployed verification key'],
  [/Invalid_signature/, 'a signature is missing, wrong or for another network'],
];

/** The node did not take the transaction, so it cost nothing. */
export function rejected(reason: string): RefusedError {
  return new RefusedError(
    'TRANSACTION_REJECTED',
    `the transaction was rejected: ${explain(reason)}`,
  );
}

/** The transaction is in a block but changed nothing, and its fee is spent. */
export function failed(hash: string, failures: string[]): RefusedError {
  return new RefusedError('TRANSACTION_FAILED', `transaction ${hash} failed: ${causes(failures)}`);
}

/** It has the code that sending would have led to, but no fee is spent. */
export class ForeseenFailure extends RefusedError {
  constructor(failures: string[]) {
    const message = `the transaction was not sent, as it would have failed: ${causes(failures)}`;
    super('TRANSACTION_FAILED', message);
  }
}

/** A refusal that came before any transaction reached the node. */
export function isUnsent(error: unknown): boolean {
  if (error instanceof ForeseenFailure) return true;
  return error instanceof RefusedError && !error.code.startsWith('TRANSACTION_');
}

/** The node is unreachable, or cannot answer yet. */
export function isOutage(error: unknown): boolean {
  const codes = ['NETWORK_UNREACHABLE', 'NETWORK_FAILED'];
  return error instanceof AttestaError && codes.includes(error.code);
}

/** The failures of each account update, fee payer first, in an error of o1js's local ledger. */
export function ledgerFailures(message: string): string[][] | undefined {
  const list = /(?:^|Raw list of errors: )(\[.*\])$/.exec(message)?.[1];
  if (list === undefined) return undefined;
  return (JSON.parse(list) as (string | number)[][][]).map((update) =>
    // ["Account_app_state_precondition_unsatisfied", 3] is Account_app_state_3_precondition_….
    update.map(([name, index]) =>
      index === undefined ? String(name) : String(name).replace('_precondition', `_${index}$&`),
    ),
  );
}

function causes(failures: string[]): string {
  const names = [...new Set(failures)].filter((name) => name !== 'Cancelled');
  return names.map(explain).join('; ');
}

function explain(reason: string): string {
  const meaning = MEANINGS.find(([pattern]) => pattern.test(reason))?.[1];
  const text = excerpt(reason.split('\n')[0], 200);
  return meaning === undefined ? text : `${meaning} (${text})`;
}
