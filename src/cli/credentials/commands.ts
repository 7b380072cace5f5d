import { Option, type Command } from 'commander';
import { collect } from '../flag-values.js';

const GROUP = 'Keys and credentials:';
const JSON_HELP = 'print one JSON object';

export function register(program: Command): void {
  program
    .command('keygen')
    .helpGroup(GROUP)
    .description('make a key file, and print its address')
    .requiredOption('--out <file>', 'the key file; an existing file is never replaced')
    .option('--json', JSON_HELP)
    .action(async (flags) => (await import('./keygen.js')).keygen(flags));

  const forCsv = (flags: string, help: string): Option =>
    new Option(flags, help).conflicts('claims').helpGroup('With --csv:');
  const issuer = new Option('--issuer <keyfile>', "the issuer's key file").makeOptionMandatory();
  const out = new Option(
    '--out <file>',
    'the credential; with --csv, a new directory',
  ).makeOptionMandatory();
  program
    .command('issue')
    .helpGroup(GROUP)
    .description('sign claims for an owner, or for each row of a spreadsheet')
    .option('--claims <file|json>', 'the claims, as a JSON file or as JSON text')
    .addOption(issuer)
    .option('--owner <address>', "default: the claims' subject or credentialSubject.id")
    .addOption(out)
    .option('--type <type>', 'the credential type (default: Credential)')
    .option('--valid-from <date>', 'an ISO date or time (default: no bound)')
    .option('--valid-until <date>', 'an ISO date, which is included, or time (default: no bound)')
    .option('--json', JSON_HELP)
    .addOption(forCsv('--csv <file>', 'issue one credential for each row').conflicts('owner'))
    .addOption(forCsv('--owner-column <name>', 'the column of Mina addresses (default: owner)'))
    .addOption(
      forCsv('--column <name=type>', 'text, number, boolean, date or skip; repeatable').argParser(
        collect,
      ),
    )
    .addOption(forCsv('--encoding <name>', 'a legacy code page, such as windows-1252'))
    .addOption(
      forCsv('--decimal-mark <mark>', 'how to read 1,5 and 1.234').choices(['point', 'comma']),
    )
    .addOption(forCsv('--date-order <order>', 'how to read 01/02/2024').choices(['dmy', 'mdy']))
    .addOption(forCsv('--skip-bad-rows', 'issue the good rows even if some are bad'))
    .addOption(forCsv('--dry-run', 'show the types and a sample row; needs no --issuer or --out'))
    .on('option:dry-run', () => [issuer, out].forEach((flag) => flag.makeOptionMandatory(false)))
    .action(async (flags) =>
      flags.csv === undefined
        ? (await import('./issue.js')).issue(flags)
        : (await import('./issue-csv.js'))[flags.dryRun ? 'dryRun' : 'issueCsv'](flags),
    );

  program
    .command('check')
    .helpGroup(GROUP)
    .description('check that a credential of any supported format is authentic and current')
    .argument('<file>', 'the credential')
    .option('--issuer <id>', 'refuse any other issuer: an address or a DID')
    .option('--at <date>', 'the time at which it must be valid (default: now)')
    .option('--json', JSON_HELP)
    .action(async (file, flags) => (await import('./check.js')).check(file, flags));
}
