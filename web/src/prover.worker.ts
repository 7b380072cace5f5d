import { serveProver } from 'attesta/wallet';

serveProver();
