/**
 * Keeps the native prover's public parameters on disk: each curve's reference string, and its
 * Lagrange bases. o1js caches them only while it compiles, so a new process would otherwise spend
 * seconds deriving them again in its first proof or verification.
 */
import type { Cache, CacheHeader } from 'o1js';

const COORDINATE_BYTES = 32;
const POINT_BYTES = 2 * COORDINATE_BYTES;

interface Point {
  x: Uint8Array;
  y: Uint8Array;
  infinity: boolean;
}

interface Commitment {
  unshifted: Point[];
}

interface VerifierIndex {
  domain: { log_size_of_group: number };
}

// The addon's functions have no shared types: their names hold the field, and they pass handles.
// eslint-disable-next-line @typescript-eslint/no-explicit-any
type Addon = Record<string, any>;

/** Wraps the addon's functions, which o1js must not have taken yet. No result changes. */
export function cacheReferenceStrings(addon: object, cache: Cache): void {
  cacheField(addon, cache, 'fp', 'WasmFpPolyComm');
  cacheField(addon, cache, 'fq', 'WasmFqPolyComm');
}

function cacheField(addon: Addon, cache: Cache, field: string, commitmentClass: string): void {
  const srs = (name: string, ...args: unknown[]): Addon[string] =>
    addon[`caml_${field}_srs_${name}`](...args);
  let current: { handle: unknown; size: number; bases: Set<number> } | undefined;

  const derive = addon[`caml_${field}_srs_create_parallel`];
  addon[`caml_${field}_srs_create_parallel`] = (size: number): unknown => {
    const name = `points-${field}-${size}`;
    const stored = readPoints(cache, name);
    const handle = stored ? srs('set', stored) : derive(size);
    if (!stored) writePoints(cache, name, srs('get', handle));
    current = { handle, size, bases: new Set() };
    return handle;
  };

  function loadBasis(domain: number): void {
    // In a domain larger than the string, a commitment is several points.
    if (current === undefined || domain > current.size || current.bases.has(domain)) return;
    const { handle, size, bases } = current;
    bases.add(domain);
    if (srs('maybe_lagrange_commitment', handle, domain, 0)) return;
    const name = `points-${field}-${size}-basis-${domain}`;
    const stored = readPoints(cache, name);
    if (stored) {
      const basis = stored.map((point) => new addon[commitmentClass]([point]));
      srs('set_lagrange_basis', handle, domain, basis);
    } else {
      const basis: Commitment[] = srs('get_lagrange_basis', handle, domain);
      writePoints(
        cache,
        name,
        basis.map(({ unshifted }) => unshifted[0]),
      );
    }
  }

  function loadBasisBefore<First>(name: string, domainsOf: (first: First) => number[]): void {
    const original = addon[`caml_pasta_${field}_plonk_${name}`];
    addon[`caml_pasta_${field}_plonk_${name}`] = (first: First, ...rest: unknown[]): unknown => {
      domainsOf(first).forEach(loadBasis);
      return original(first, ...rest);
    };
  }

  const ofProver = (index: unknown): number[] => [
    addon[`caml_pasta_${field}_plonk_index_domain_d1_size`](index),
  ];
  const ofVerifier = ({ domain }: VerifierIndex): number[] => [2 ** domain.log_size_of_group];
  loadBasisBefore('proof_create', ofProver);
  loadBasisBefore('verifier_index_create', ofProver);
  loadBasisBefore('proof_verify', ofVerifier);
  loadBasisBefore('proof_batch_verify', (batch: VerifierIndex[]) => batch.flatMap(ofVerifier));
}

function readPoints(cache: Cache, name: string): Point[] | undefined {
  const bytes = cache.read(headerOf(name));
  if (bytes === undefined) return undefined;
  const coordinate = (start: number): Uint8Array => bytes.subarray(start, start + COORDINATE_BYTES);
  return Array.from({ length: bytes.length / POINT_BYTES }, (_, index) => ({
    x: coordinate(index * POINT_BYTES),
    y: coordinate(index * POINT_BYTES + COORDINATE_BYTES),
    infinity: false,
  }));
}

function writePoints(cache: Cache, name: string, points: Point[]): void {
  try {
    cache.write(headerOf(name), Buffer.concat(points.flatMap(({ x, y }) => [x, y])));
  } catch {
    // A cache that cannot be written only costs time.
  }
}

function headerOf(name: string): CacheHeader {
  const identity = { persistentId: name, uniqueId: `${name}-o1js-3.1` };
  return { version: 1, kind: 'srs', dataType: 'bytes', ...identity };
}
