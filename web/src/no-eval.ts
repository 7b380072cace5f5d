import { z } from 'zod';

// Otherwise zod tries `new Function`, which the page's policy refuses and reports.
z.config({ jitless: true });
