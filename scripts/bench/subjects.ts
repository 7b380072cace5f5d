/** What is compared. All but the floor prove: the nationality is not a given text, and it has not expired. */
import { Field, PrivateKey, Provable, UInt64, verify as verifyProof, ZkProgram } from 'o1js';
import * as attesta from '../../src/index.js';
import { constrainPresentation } from '../../src/presentation/circuit/circuit.js';
import { viewOfIssuers } from '../../src/presentation/request/registry-view.js';
import { Statement } from '../../src/presentation/circuit/statement.js';

export interface Subject {
  compile(): Promise<unknown>;
  /** From stored credential to sendable text, signing included. */
  prove(): Promise<string>;
  verify(json: string): Promise<unknown>;
  rows(): Promise<number>;
}

const EXCLUDED = 'United States';
const NATIONALITY = 'Portugal';
const EXPIRY = Date.now() + 365 * 86_400_000;
const ORIGIN = 'https://verifier.example';
const issuer = PrivateKey.random();
const owner = PrivateKey.random();

export const SUBJECTS = {
  floor,
  'mina-attestations': peer,
  attesta: () => ours({}),
  'attesta, full': () => ours({ isFull: true }),
  'attesta, off-chain only': () => ours({ offChainOnly: true }),
  'attesta, 256 attributes': () => ours({ attributes: 256 }),
} satisfies Record<string, () => Promise<Subject>>;

export type SubjectName = keyof typeof SUBJECTS;

async function floor(): Promise<Subject> {
  const program = ZkProgram({
    name: 'floor',
    publicInput: Field,
    methods: { run: { privateInputs: [], method: async () => {} } },
  });
  let key = '';
  return {
    compile: async () => (key = (await program.compile()).verificationKey.data),
    prove: async () => JSON.stringify((await program.run(Field(1))).proof),
    async verify(json) {
      if (!(await verifyProof(JSON.parse(json), key))) throw new Error('the proof is invalid');
    },
    rows: async () => (await program.analyzeMethods()).run.rows,
  };
}

async function peer(): Promise<Subject> {
  const { Claim, Credential, DynamicString, Operation, Presentation, PresentationRequest, Spec } =
    await import('mina-attestations');
  const Text = DynamicString({ maxLength: 50 });
  const spec = Spec(
    { credential: Credential.Native({ nationality: Text, expiresAt: UInt64 }), now: Claim(UInt64) },
    ({ credential, now }) => ({
      assert: [
        Operation.not(
          Operation.equals(
            Operation.property(credential, 'nationality'),
            Operation.constant(Text.from(EXCLUDED)),
          ),
        ),
        Operation.lessThanEq(now, Operation.property(credential, 'expiresAt')),
      ],
      outputClaim: Operation.issuer(credential),
    }),
  );
  const data = { nationality: NATIONALITY, expiresAt: UInt64.from(EXPIRY) };
  const stored = await Credential.toJSON(
    Credential.sign(issuer, { owner: owner.toPublicKey(), data }),
  );
  const context = { verifierIdentity: ORIGIN };
  const plain = PresentationRequest.https(
    spec,
    { now: UInt64.from(Date.now()) },
    { action: 'bench' },
  );
  let request: Awaited<ReturnType<typeof Presentation.compile<typeof plain>>>;
  return {
    compile: async () => (request = await Presentation.compile(plain)),
    async prove() {
      const credentials = [await Credential.fromJSON(stored)];
      return Presentation.toJSON(
        await Presentation.create(owner, { request, credentials, context }),
      );
    },
    verify: (json) => Presentation.verify(request, Presentation.fromJSON(json) as never, context),
    rows: async () => (await request.program.program.analyzeMethods()).run.rows,
  };
}

async function ours({ isFull = false, offChainOnly = false, attributes = 8 }): Promise<Subject> {
  const { Attestation, Credential, Operation, Presentation, PresentationRequest, Spec } = attesta;
  const spec = Spec({ id: Attestation.signature({ nationality: String }) }, ({ id }) => ({
    assert: Operation.notEquals(Operation.property(id, 'nationality'), EXCLUDED),
  }));
  const others = Array.from({ length: attributes - 1 }, (_, index) => [
    `other${index}`,
    `value ${index}`,
  ]);
  const claims = { nationality: NATIONALITY, ...Object.fromEntries(others) };
  const stored = JSON.stringify(
    Credential.create(claims, issuer, { owner: owner.toPublicKey(), validUntil: EXPIRY }),
  );
  const registry = isFull ? busyRegistry() : undefined;
  const terms = registry
    ? { registry: registry.address, scope: 'bench' }
    : { issuers: [issuer.toPublicKey()] };
  const request = PresentationRequest.create({ spec, audience: ORIGIN, offChainOnly, ...terms });
  const unused = (): never => {
    throw new Error('counting rows needs no witness');
  };
  return {
    compile: () => attesta.createProgram(spec).compile({ offChainOnly }),
    prove: async () =>
      JSON.stringify(
        await attesta.prove(request, {
          owner,
          credentials: [Credential.recreate(stored)],
          registry,
        }),
      ),
    verify: (json) => attesta.verify(request, Presentation.fromJSON(json), { registry }),
    rows: async () =>
      (
        await Provable.constraintSystem(() =>
          constrainPresentation(spec, Provable.witness(Statement, unused), unused),
        )
      ).rows,
  };
}

/** A hundred issuers and a thousand revocations. */
function busyRegistry(): attesta.RegistryView {
  const keys = [issuer, ...Array.from({ length: 99 }, () => PrivateKey.random())];
  const view = viewOfIssuers(
    keys.map((key) => ({ key: key.toPublicKey(), types: ['Credential'] })),
  );
  view.revocations.setAll(Array.from({ length: 1_000 }, () => [Field.random().toBigInt(), 1n]));
  return { ...view, address: PrivateKey.random().toPublicKey().toBase58() };
}
