export { accountType, demoType, ethereumAccount, minaAccount } from './builtin-types.js';
export { defineType, type AttributeContext, type CredentialType } from './credential-type.js';
export type { IssuerOptions } from './options.js';
export { startIssuer, type RunningIssuer, type ServerOptions } from './server.js';
export { createIssuerService, type IssuerService } from './service.js';
export { Links } from '../formats/zcred/schema.js';
export { RefusedError } from '../errors.js';
