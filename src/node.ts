export * from './index.js';
export { openNullifierStore } from './presentation/stores/file-nullifier-store.js';
