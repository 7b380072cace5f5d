export { checkW3c, isW3c, signW3c, type W3cCredential } from './credential.js';
