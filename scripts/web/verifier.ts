/** The site that asks: one ticket for each adult. This is all that a verifier needs to write. */
import type { FastifyError, FastifyInstance, FastifyRequest } from 'fastify';
import { randomUUID } from 'node:crypto';
import {
  AttestaError,
  Attestation,
  Input,
  Operation,
  RefusedError,
  Spec,
  type NullifierStore,
} from '../../src/index.js';
import { proverFor } from '../../src/presentation/provers/prover-for.js';
import { createSignIn, type SignIn } from '../../src/sign-in/index.js';

interface VerifierOptions {
  /** Known only once the server listens. */
  origin(): string;
  issuer: string;
  nullifiers: NullifierStore;
}

const adult = Spec(
  { id: Attestation.signature({ birthDate: Date, country: String }), minAge: Input.public(Number) },
  ({ id, minAge }) => ({
    assert: Operation.greaterThanOrEqual(
      Operation.age(Operation.property(id, 'birthDate')),
      minAge,
    ),
    data: { country: Operation.property(id, 'country') },
  }),
);

export async function addVerifier(app: FastifyInstance, options: VerifierOptions): Promise<void> {
  const verificationKey = await proverFor(adult).verificationKey();
  let made: SignIn | undefined;
  const signIn = (): SignIn =>
    (made ??= createSignIn({
      spec: adult,
      inputs: { minAge: 18 },
      issuers: [options.issuer],
      audience: options.origin(),
      scope: 'night-market-ticket',
      nullifiers: options.nullifiers,
      verificationKey,
    }));

  app.post('/request', async (request, reply) => {
    const session = sessionOf(request) || randomUUID();
    reply.header('set-cookie', `session=${session}; Path=${app.prefix}; HttpOnly; SameSite=Strict`);
    return (await signIn().begin(session)).toJSON();
  });
  app.post('/answer', (request) => signIn().finish(sessionOf(request), request.body));

  app.setErrorHandler((error: FastifyError, _request, reply) => {
    if (!(error instanceof AttestaError)) throw error;
    const { code, message } = error;
    return reply.code(error instanceof RefusedError ? 403 : 400).send({ code, message });
  });
}

function sessionOf(request: FastifyRequest): string {
  return /(?:^|; )session=([\w-]{36})(?:;|$)/.exec(request.headers.cookie ?? '')?.[1] ?? '';
}
