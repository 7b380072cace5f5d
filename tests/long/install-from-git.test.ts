import { pathToFileURL } from 'node:url';
import { describe } from '@jest/globals';
import { testInstall } from '../support/install-checks.js';

describe('installed from a git URL', () => testInstall(async () => `git+${pathToFileURL('.')}`));
