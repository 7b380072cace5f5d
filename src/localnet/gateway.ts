import type { FastifyReply, FastifyRequest } from 'fastify';
import type { FaultPlan, Faults } from './faults.js';

export type Handler = (request: FastifyRequest, reply: FastifyReply) => Promise<unknown>;

/** Drops some connections and fails some requests, as the way to a hosted node does. */
export function unreliable(plan: FaultPlan, name: string, handle: Handler): Handler {
  let requests = 0;
  return async (request, reply) => {
    const { dropRate, serverErrorRate } = plan.faults;
    const draw = plan.draw(`${name} ${requests++}`);
    if (draw >= dropRate + serverErrorRate) return handle(request, reply);
    if (draw >= dropRate) return reply.code(502).type('text/html').send('<h1>Bad Gateway</h1>');
    reply.hijack();
    if (draw < dropRate / 2) await handle(request, reply);
    request.socket.destroy();
  };
}

/** Counts requests in fixed windows, as Archive-Node-API does. */
export function rateLimited(faults: Faults, handle: Handler): Handler {
  let window = { start: -Infinity, requests: 0 };
  return async (request, reply) => {
    if (faults.rateLimit === 0) return handle(request, reply);
    const now = Date.now();
    if (now >= window.start + faults.rateWindow) window = { start: now, requests: 0 };
    if (++window.requests <= faults.rateLimit) return handle(request, reply);
    reply
      .code(429)
      .header('retry-after', Math.ceil((window.start + faults.rateWindow - now) / 1000));
    return { errors: [{ message: 'Too many requests.', extensions: { code: 'RATE_LIMITED' } }] };
  };
}
