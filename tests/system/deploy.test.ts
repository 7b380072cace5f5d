import { describe } from '@jest/globals';
import { testDeployment } from '../support/deploy-story.js';

const faultSeed = Number(process.env.FAULT_SEED ?? 1);

describe('on a realistic localnet without proofs', () =>
  testDeployment({ proofs: false, faultSeed }));
