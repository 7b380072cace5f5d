import { describe } from '@jest/globals';
import { pack, testInstall } from '../support/install-checks.js';

describe('installed from a tarball', () => testInstall(pack));
