import type { Command } from 'commander';
import { collect } from '../flag-values.js';

export function register(program: Command): void {
  program
    .command('demo')
    .description('issue, prove, claim, vote and settle, with real proofs on an in-process chain')
    .helpGroup('Trying it out:')
    .option('--claims <file|json>', 'the claims to sign (default: a sample with an age)')
    .option('--rule <rule>', "what to prove (repeatable; default: 'age gte 18')", collect)
    .option('--spec <file>', 'a JSON program or a command-language file, instead of a rule')
    .option('--input <name=value>', "one of the Spec's public inputs (repeatable)", collect)
    .option('--reveal <path>', 'an attribute to reveal (repeatable)', collect)
    .option('--key <keyfile>', "the owner's key, if the claims name their subject")
    .action(async (flags) => (await import('./story.js')).runStory(flags));
}
