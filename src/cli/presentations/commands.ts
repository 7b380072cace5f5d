import { Option, type Command } from 'commander';
import { collect } from '../flag-values.js';

const GROUP = 'Requests and presentations:';
const JSON_HELP = 'print one JSON object';
const NETWORK_HELP = 'a deploy alias, if the request trusts its registry or comes from a zkApp';

export function register(program: Command): void {
  const command = (name: string, description: string): Command =>
    program.command(name).helpGroup(GROUP).description(description);

  command('request', 'say what an owner must prove, and to whom')
    .option('--spec <file>', 'a JSON program, a file in the command language, or a stored Spec')
    .addOption(
      new Option('--rule <rule>', "such as 'age gte 18'; repeatable")
        .argParser(collect)
        .conflicts('spec'),
    )
    .option('--input <name=value>', 'a public input of the Spec; repeatable', collect)
    .option('--reveal <path...>', 'attributes that the verifier gets to see')
    .option('--type <type>', 'the credential type required (default: any)')
    .option('--issuer <address...>', 'the issuers trusted')
    .option('--network <alias>', "without --issuer, trust this deployment's registry")
    .option('--audience <origin>', 'the site that asks, such as https://example.com')
    .addOption(
      new Option(
        '--app <alias|address>',
        'the zkApp that asks; an address needs --network',
      ).conflicts('audience'),
    )
    .option('--method <name>', "with a zkApp's alias: the method, if several take a presentation")
    .option('--revocation-delay <seconds>', "with a zkApp's alias: how long a revocation may take")
    .option('--key-hash <hash>', 'with --app: as `attesta compile` printed it; saves compiling')
    .option('--message <value>', 'with --app: what the owner agrees to (default: 0)')
    .option('--sender <address>', 'with --app: the only account that may send the presentation')
    .option('--scope <text>', 'ask for a nullifier, so that each owner counts once in this scope')
    .option('--lifetime <seconds>', 'how long a presentation stays usable (default: 3600)')
    .option('--off-chain-only', 'ask for a faster proof that no zkApp can verify')
    .option(
      '--format <format>',
      'attesta (default), or zcred or mina-attestations with their weaker guarantees',
    )
    .option(
      '--schema <file>',
      "with a foreign --format: the issuer's schema, or a sample credential",
    )
    .requiredOption('--out <file>', 'the request')
    .option('--json', JSON_HELP)
    .action(async (flags) => (await import('./request.js')).request(flags));

  command('explain', 'show a request in plain words')
    .argument('<file>', 'the request')
    .option('--json', JSON_HELP)
    .action(async (file, flags) => (await import('./explain.js')).explain(file, flags));

  command('prove', 'answer a request with a presentation')
    .requiredOption('--request <file>', 'the request')
    .option('--credential <file...>', 'credentials, or {proof, verificationKey} files')
    .requiredOption('--key <keyfile>', "the owner's key file")
    .option('--input <name=value>', 'a private input, or self-asserted data; repeatable', collect)
    .option('--set <file...>', 'the JSON list behind each Merkle set that the request names')
    .option('--network <alias>', NETWORK_HELP)
    .option('--message <value>', "for a zkApp: a number, an address, a choice or a Struct's JSON")
    .option('--sender <address>', 'for a zkApp: the only account that may send the presentation')
    .requiredOption('--out <file>', 'the presentation')
    .option('--json', JSON_HELP)
    .action(async (flags) => (await import('./prove.js')).prove(flags));

  command('verify', 'check a presentation against your request')
    .requiredOption('--request <file>', 'your own copy of the request')
    .requiredOption('--presentation <file>', "the owner's presentation")
    .option('--nullifiers <store>', 'a directory of past uses; with it, a second use fails')
    .option('--verification-key <file>', 'written by `attesta compile`; nothing is then compiled')
    .option('--network <alias>', NETWORK_HELP)
    .option('--message <value>', 'for a zkApp: the message that the owner chose')
    .option('--sender <address>', 'for a zkApp: the sender that the owner chose')
    .option('--at <date>', 'the time at which it must be valid (default: now)')
    .option('--json', JSON_HELP)
    .action(async (flags) => (await import('./verify.js')).verify(flags));

  command('compile', "write the verification key of a request's Spec")
    .requiredOption('--request <file>', 'the request')
    .requiredOption('--out <file>', 'the verification key')
    .option('--json', JSON_HELP)
    .action(async (flags) => (await import('./compile.js')).compile(flags));

  command('set-root', 'print the root by which a Spec names a Merkle set')
    .argument('<file>', 'a JSON list')
    .option('--json', JSON_HELP)
    .action(async (file, flags) => (await import('./sets.js')).setRoot(file, flags));
}
