export * from './index.js';
export { fileStorage } from './store/file.js';
