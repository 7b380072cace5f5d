export type { Faults } from './faults.js';
export type { LocalNode } from './node.js';
export { startLocalnet, type Localnet, type LocalnetOptions } from './server.js';
