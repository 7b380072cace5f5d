export { printSpec } from './commands/print.js';
export type { ReadSpec } from './compile.js';
export {
  credentialProgram,
  Operations,
  type CredentialProgram,
  type LogicNode,
  type ProgramDefinition,
} from './credential-program.js';
export type { CredentialProof, CredentialProveOptions } from './prove-credential.js';
export { readSpec, type SpecSource } from './read-spec.js';
export { Rule, type RuleOperator } from './rule.js';
export { parseInputText } from './values.js';
