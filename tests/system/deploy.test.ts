import { describe } from '@jest/globals';
import { testDeployment } from '../support/deploy-story.js';

describe('on a localnet without proofs', () => testDeployment({ proofs: false }));
