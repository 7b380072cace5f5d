/**
 * The shared verifier's presentations do not name a route. Whoever relays one that was meant for a
 * gate can queue it instead, and so spend its owner's one use of the scope.
 */
import { quoted } from '../../src/io/text.js';
import type { PresentationRequest } from '../../src/presentation/request/request.js';

const routesByScope = new Map<string, Set<string>>();

/** Warns once for each zkApp and scope that this process sees on both routes. */
export function warnOfSharedScope(
  { audience, scope }: Pick<PresentationRequest, 'audience' | 'scope'>,
  route: string,
): void {
  // A `GatedContract`'s presentation names its method.
  if (typeof audience === 'string' || audience.call !== undefined || scope === undefined) return;
  const key = JSON.stringify([audience.network, audience.app, scope]);
  const routes = routesByScope.get(key) ?? new Set();
  if (route === 'once' || routes.has(route)) return;
  routesByScope.set(key, routes.add(route));
  if (routes.size === 1) return;
  console.warn(
    `attesta: warning: a gate and a queue share the scope ${quoted(scope)}, so a relayer can queue a presentation meant for the gate, and spend its owner's use; give each a scope of its own`,
  );
}
