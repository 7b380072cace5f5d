import { Field, Poseidon, Provable, PublicKey, SelfProof, Unconstrained, ZkProgram } from 'o1js';
import { Domain } from '../../core/domains.js';
import {
  sideLoader,
  type Evidence,
  type KeyedProof,
  type SideLoader,
} from '../../core/side-loading.js';
import { isLess } from '../../gadgets/range.js';
import { ownerTag } from '../circuit/owner.js';
import type { OwnerOpening, ProofData } from '../presentation.js';
import { oneAtATime, type CompileOptions, type ProofChecker } from '../provers/prover.js';
import { ProgramKeys } from '../provers/program-keys.js';
import { verifyRecursive } from '../provers/recursive-prover.js';
import { Statement, TIME_BITS } from '../circuit/statement.js';

/** A presentation to merge, with the secret that opens its owner tag. */
export interface Part {
  statement: Statement;
  keyed: KeyedProof;
  opening: OwnerOpening;
}

/** What a composite's `inputsHash` records of each part. */
export interface PartTerms {
  keyHash: Field;
  inputsHash: Field;
  /** A part's ages are measured at its own start, so its window's length stays pinned. */
  window: Field;
  /** Zero if the part shares the composite's roots, else `hashRoots` of its own. */
  ownRoots: Field;
}

export interface PartWitness extends Part {
  evidence: Evidence<Statement>;
}

// One for each proof of a method: o1js binds a side-loaded key to its proof's class.
const loaders = [sideLoader(Statement), sideLoader(Statement), sideLoader(Statement)];

/** Extends one of a composite's three hash chains, each of which starts at zero. */
export function extend(chain: Field, link: Field[]): Field {
  return Poseidon.hashWithPrefix(Domain.composition, [chain, ...link]);
}

export function extendInputs(
  chain: Field,
  { keyHash, inputsHash, window, ownRoots }: PartTerms,
): Field {
  return extend(chain, [keyHash, inputsHash, window, ownRoots]);
}

export function hashRoots(issuersRoot: Field, revocationsRoot: Field): Field {
  return Poseidon.hash([issuersRoot, revocationsRoot]);
}

/** A composite of nothing yet. It keeps the first part's audience, scope, nullifier, roots and tag. */
function startFrom(first: Statement): Statement {
  return new Statement({ ...first, nonce: Field(0), inputsHash: Field(0), outputsHash: Field(0) });
}

function absorb(composite: Statement, part: Statement, keyHash: Field): Statement {
  part.audience.assertEquals(composite.audience, 'the parts have different audiences');
  const [shared, roots] = [composite, part].map((side) =>
    hashRoots(side.issuersRoot, side.revocationsRoot),
  );
  const startsLater = isLess(composite.validFrom, part.validFrom, TIME_BITS);
  const endsSooner = isLess(part.validUntil, composite.validUntil, TIME_BITS);
  return new Statement({
    ...composite,
    nonce: extend(composite.nonce, [part.nonce]),
    validFrom: Provable.if(startsLater, part.validFrom, composite.validFrom),
    validUntil: Provable.if(endsSooner, part.validUntil, composite.validUntil),
    inputsHash: extendInputs(composite.inputsHash, {
      keyHash,
      inputsHash: part.inputsHash,
      window: part.validUntil.sub(part.validFrom),
      ownRoots: Provable.if(roots.equals(shared), Field(0), roots),
    }),
    outputsHash: extend(composite.outputsHash, [part.outputsHash]),
  });
}

/** The statement of the composite of these parts. */
export function compositeStatement(parts: Part[]): Statement {
  return parts.reduce(
    (composite, { statement, keyed }) =>
      absorb(composite, statement, Field(keyed.verificationKey.hash)),
    startFrom(parts[0].statement),
  );
}

function verifiedPart(
  loader: SideLoader<Statement>,
  part: () => PartWitness,
): { statement: Statement; keyHash: Field } {
  const statement = Provable.witness(Statement, () => part().statement);
  const keyHash = Provable.witness(Field, () => part().evidence.key.hash);
  loader.verify(
    Unconstrained.witness(() => part().evidence),
    statement,
    [keyHash],
  );
  return { statement, keyHash };
}

function assertOneOwner(tags: [Field, Field], openings: () => OwnerOpening[]): void {
  const owner = Provable.witness(PublicKey, () => openings()[0].owner);
  tags.forEach((tag, index) => {
    const blinding = Provable.witness(Field, () => openings()[index].blinding);
    ownerTag(owner, blinding).assertEquals(tag, 'the parts have different owners');
  });
}

/** The two parts that a step compares: the first part, and the one being added. */
export type StepWitness = Unconstrained<[PartWitness, PartWitness]>;

export function constrainPair(composite: Statement, witness: StepWitness): void {
  const [first, second] = [0, 1].map((index) =>
    verifiedPart(loaders[index], () => witness.get()[index]),
  );
  const single = absorb(startFrom(first.statement), first.statement, first.keyHash);
  constrainStep(composite, single, second, witness);
}

export function constrainAppend(
  composite: Statement,
  earlier: Statement,
  witness: StepWitness,
): void {
  constrainStep(
    composite,
    earlier,
    verifiedPart(loaders[2], () => witness.get()[1]),
    witness,
  );
}

function constrainStep(
  composite: Statement,
  earlier: Statement,
  part: { statement: Statement; keyHash: Field },
  witness: StepWitness,
): void {
  assertOneOwner([earlier.ownerTag, part.statement.ownerTag], () =>
    witness.get().map(({ opening }) => opening),
  );
  const expected = Statement.toFields(absorb(earlier, part.statement, part.keyHash));
  Statement.toFields(composite).forEach((field, index) =>
    field.assertEquals(expected[index], 'the composite is not that of its parts'),
  );
}

const program = ZkProgram({
  name: 'attesta-composition',
  publicInput: Statement,
  methods: {
    pair: {
      privateInputs: [Unconstrained<[PartWitness, PartWitness]>],
      method: async (composite: Statement, witness: StepWitness) =>
        constrainPair(composite, witness),
    },
    append: {
      privateInputs: [SelfProof, Unconstrained<[PartWitness, PartWitness]>],
      async method(
        composite: Statement,
        earlier: SelfProof<Statement, void>,
        witness: StepWitness,
      ) {
        earlier.verify();
        constrainAppend(composite, earlier.publicInput, witness);
      },
    },
  },
});

const keys = new ProgramKeys(program);

export const compositionChecker: ProofChecker = {
  verificationKey: (options) => keys.verificationKey(options),
  verify: verifyRecursive,
};

export async function toPartWitness(part: Part): Promise<PartWitness> {
  return { ...part, evidence: await loaders[0].parse(part.keyed) };
}

/** One proof for the first two parts, and one more for each further part. */
export async function proveComposite(parts: Part[], options?: CompileOptions): Promise<ProofData> {
  await keys.compile(options);
  return oneAtATime(async () => {
    const first = await toPartWitness(parts[0]);
    let proof: SelfProof<Statement, void> | undefined;
    for (let count = 2; count <= parts.length; count++) {
      const statement = compositeStatement(parts.slice(0, count));
      const witness: StepWitness = Unconstrained.from([
        first,
        await toPartWitness(parts[count - 1]),
      ]);
      ({ proof } = await (proof
        ? program.append(statement, proof, witness)
        : program.pair(statement, witness)));
    }
    return {
      system: 'pickles',
      maxProofsVerified: 2,
      data: (proof as SelfProof<Statement, void>).toJSON().proof,
    };
  });
}
