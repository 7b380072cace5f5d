export * from './index.js';
export { openNullifierStore } from './presentation/file-nullifier-store.js';
