/** Runs the settlement and batch programs on JSON, so that any process can make any of the proofs. */
import { Field, Unconstrained, type VerificationKey } from 'o1js';
import { compileOnce, type CompileOptions } from '../../src/core/compile-once.js';
import { checkedProof } from '../../src/core/proof-text.js';
import { placeholderProof, type KeyedProof } from '../../src/core/side-loading.js';
import { InputError } from '../../src/errors.js';
import type { LeafProgram, Proved, RecursiveProgram } from '../gadgets/program.js';

export interface ProveOptions extends CompileOptions {
  /** With `false`, the checks run and the proof is a placeholder. Default: `true`. */
  proofsEnabled?: boolean;
}

export class LeafProver<Statement, Input> {
  constructor(
    private readonly program: LeafProgram<Statement, Input>,
    private readonly pinnedHash: string,
  ) {}

  async compile(options: CompileOptions = {}): Promise<VerificationKey> {
    const { program } = this;
    return (await compileOnce(program, options, (all) => program.compile(all))).verificationKey;
  }

  statementOf(fields: readonly string[]): Statement {
    return this.program.publicInputType.fromFields(fields.map((field) => Field(field)));
  }

  leaf(statement: Statement, input: Input, options: ProveOptions): Promise<KeyedProof> {
    const { leaf, rawMethods } = this.program;
    return this.run(options, leaf, rawMethods.leaf, statement, Unconstrained.from(input));
  }

  protected async run<Inputs extends unknown[]>(
    options: ProveOptions,
    prove: (statement: Statement, ...inputs: Inputs) => Promise<Proved<Statement>>,
    check: (statement: Statement, ...inputs: Inputs) => Promise<void>,
    statement: Statement,
    ...inputs: Inputs
  ): Promise<KeyedProof> {
    if (options.proofsEnabled === false) {
      await check(statement, ...inputs);
      const proof = await placeholderProof(this.program.publicInputType.toFields(statement));
      return { proof, verificationKey: { data: '', hash: this.pinnedHash } };
    }
    const { data, hash } = await this.compile(options);
    if (hash.toString() !== this.pinnedHash) {
      throw new InputError(
        'KEY_MISMATCH',
        'this program compiled to another key than the verifier accepts; use o1js 3.1, and compile before anything in this process runs with proofs off',
      );
    }
    const { proof } = await prove(statement, ...inputs);
    return { proof: proof.toJSON(), verificationKey: { data, hash: hash.toString() } };
  }
}

export class TreeProver<Statement, Input> extends LeafProver<Statement, Input> {
  constructor(
    private readonly recursive: RecursiveProgram<Statement, Input>,
    pinnedHash: string,
    private readonly join: (left: Statement, right: Statement) => Statement,
  ) {
    super(recursive, pinnedHash);
  }

  async merge(left: KeyedProof, right: KeyedProof, options: ProveOptions): Promise<KeyedProof> {
    const { merge, rawMethods, Proof } = this.recursive;
    const first = await Proof.fromJSON(checkedProof(left.proof));
    const second = await Proof.fromJSON(checkedProof(right.proof));
    const statement = this.join(first.publicInput, second.publicInput);
    return this.run(options, merge, rawMethods.merge, statement, first, second);
  }

  /** Proves each leaf and merges them, one proof after another. */
  async tree<Job>(
    jobs: readonly Job[],
    prove: (job: Job, options: ProveOptions) => Promise<KeyedProof>,
    options: ProveOptions,
  ): Promise<KeyedProof> {
    if (jobs.length === 0) throw new InputError('USAGE', 'there is nothing to prove');
    let merged = await prove(jobs[0], options);
    for (const job of jobs.slice(1)) {
      merged = await this.merge(merged, await prove(job, options), options);
    }
    return merged;
  }
}
