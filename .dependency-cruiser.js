/** The layers of docs/architecture.md, lowest first. A layer imports itself and those before it. */
const LAYERS = [
  'src/(errors\\.ts|error-codes\\.ts|core/|io/|gadgets/|platform/)',
  'src/credential/',
  'src/spec/',
  'src/presentation/',
  'src/(frontends|formats)/',
  'contracts/',
  'src/(chain|localnet)/',
  'src/(issuer|client)/',
  '(src/(wallet/|sign-in/|index\\.ts|node\\.ts)|web/)',
  '(src/(cli|bulk)|scripts)/',
];

// The one exception: `credential.prove` loads its front end on use.
const CREDENTIAL = '^src/credential/credential\\.ts$';
const ITS_FRONT_END = '^src/frontends/prove-credential\\.ts$';

const forbid = (name, from, to) => ({ name, severity: 'error', from, to });
const above = (index) => `^(${LAYERS.slice(index + 1).join('|')})`;

export default {
  forbidden: [
    ...LAYERS.slice(0, -1).map((layer, index) =>
      forbid(
        'imports-run-down',
        { path: `^${layer}`, pathNot: CREDENTIAL },
        { path: above(index) },
      ),
    ),
    forbid('imports-run-down', { path: CREDENTIAL }, { path: above(1), pathNot: ITS_FRONT_END }),
    forbid('no-circle', {}, { circular: true, viaOnly: { pathNot: ITS_FRONT_END } }),
    forbid(
      'circuits-do-not-plan',
      { path: '^contracts/', pathNot: '^contracts/(proving/|index\\.ts)' },
      { path: '^contracts/proving/' },
    ),
    forbid('in-a-layer', { pathNot: `^(${LAYERS.join('|')})` }, {}),
  ],
  options: { tsPreCompilationDeps: true, includeOnly: '^(src|contracts|scripts|web/src)/' },
};
