// The page's policy forbids eval, and a browser reports even zod's test for it. So this comes before any schema.
import { z } from 'zod';

z.config({ jitless: true });
