/** Runs one node, plainly and as a circuit of its own, with no early check in between. */
import { Field, Provable, PublicKey } from 'o1js';
import { Credential } from '../../src/credential/credential.js';
import { kindOf } from '../../src/spec/attestations/kind.js';
import { SpecChecker } from '../../src/spec/check.js';
import type { InputDeclarations, Node, TypedNode } from '../../src/spec/data.js';
import { constrain, evaluate } from '../../src/spec/interpret.js';
import type { MerkleSet } from '../../src/spec/merkle-set.js';
import type { CircuitWorld, World } from '../../src/spec/operations/definition.js';
import { definitionOf } from '../../src/spec/operations/index.js';
import { cast, castGiven, encode, witnessValue } from '../../src/spec/types/values.js';
import { readSpec } from '../../src/frontends/index.js';
import { issuer, owner } from '../support/people.js';

export const credential = Credential.create({ age: 21 }, issuer, {
  owner: owner.toPublicKey(),
  type: 'Id',
});

export interface Setting {
  values?: Record<string, unknown>;
  sets?: MerkleSet[];
  at?: string;
}

export const nodesIn = (node: TypedNode): TypedNode[] => [node, ...node.args.flatMap(nodesIn)];

export class Trial {
  readonly node: TypedNode;
  private readonly inputs: InputDeclarations;
  readonly world: World;

  constructor(declared: InputDeclarations, json: Node, setting: Setting = {}) {
    const { values = {}, sets = [], at = '2025-02-28T12:00:00Z' } = setting;
    const checker = new SpecChecker(declared);
    this.node = checker.node(json, 'node');
    const used = nodesIn(this.node).flatMap(({ op, param }) => (op === 'input' ? [param] : []));
    this.inputs = Object.fromEntries(
      Object.entries(checker.inputs).filter(([name]) => used.includes(name)),
    );
    this.world = {
      inputs: {},
      attested: {},
      owner: owner.toPublicKey(),
      time: Date.parse(at),
      sets,
    };
    for (const [name, input] of Object.entries(this.inputs)) {
      if (input.role === 'attestation') {
        const attested = kindOf(input).read(credential, input.options, input.type);
        this.world.attested[name] = attested;
        this.world.inputs[name] = cast(input.type, attested.claims, [name]);
      } else {
        const given = input.role === 'constant' ? input.value : values[name];
        this.world.inputs[name] = castGiven(input.type, given, [name]);
      }
    }
  }

  /** The `OUTPUT` of a program. Its `SET INPUT` values become witnesses. */
  static of(program: string, setting: Setting = {}) {
    const { spec, inputs } = readSpec({ text: program });
    const values = { ...inputs, ...setting.values };
    return new Trial(spec.inputs, spec.toJSON().data, { ...setting, values });
  }

  value() {
    return evaluate(this.node, this.world);
  }

  /** The plain value, as the fields that the circuit should reach. */
  expected() {
    return encode(this.node.type, this.value());
  }

  /** `then` runs once the inputs are witnessed, and stands in for the node's own circuit. */
  async run(then = (circuit: () => Field[]) => circuit()) {
    let result: bigint[] = [];
    await Provable.runAndCheck(() => {
      const world = this.witnesses();
      const fields = then(() => constrain(this.node, world));
      Provable.asProver(() => void (result = fields.map((field) => field.toBigInt())));
    });
    return result;
  }

  async rows() {
    const all = await Provable.constraintSystem(() => constrain(this.node, this.witnesses()));
    const inputs = await Provable.constraintSystem(() => this.witnesses());
    const estimate = nodesIn(this.node).reduce(
      (sum, node) => sum + definitionOf(node.op).rows(node),
      0,
    );
    return { real: all.rows - inputs.rows, estimate };
  }

  private witnesses(): CircuitWorld {
    const { world } = this;
    const circuit: CircuitWorld = {
      inputs: {},
      attested: {},
      owner: Provable.witness(PublicKey, () => world.owner),
      time: Provable.witness(Field, () => Field(world.time)),
      plain: () => world,
    };
    for (const [name, input] of Object.entries(this.inputs)) {
      if (input.role === 'attestation') {
        const context = {
          shape: input.type,
          options: input.options,
          attested: () => world.attested[name],
        };
        circuit.attested[name] = kindOf(input).circuit(context);
        circuit.inputs[name] = circuit.attested[name].data;
      } else {
        circuit.inputs[name] = witnessValue(input.type, () => world.inputs[name]);
      }
    }
    return circuit;
  }
}
