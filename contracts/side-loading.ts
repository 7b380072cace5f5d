export * from '../src/core/side-loading.js';
