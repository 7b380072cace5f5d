export { memoryNonceStore, type NonceStore } from './nonce-store.js';
export { createSignIn, type SignIn, type SignInOptions } from './sign-in.js';
