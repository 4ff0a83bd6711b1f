import { createRequire } from 'node:module';

// Resolved from the bundle in dist/.
export const { version } = createRequire(import.meta.url)('../package.json') as { version: string };
