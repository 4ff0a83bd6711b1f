// The entry points of program.cjs; see launch.ts. Each gets a file of its name in dist/.
export const ENTRIES = {
  csvmill: async () => (await import('./main.js')).main(),
  'pipeline-thread': async () => (await import('@csvmill/pipeline')).serveThread(),
  'worker-child': async () => (await import('@csvmill/worker/child')).serveWorker(),
  'dataset-process': async () => (await import('@csvmill/worker/datasets')).serveDatasets(),
} satisfies Record<string, () => Promise<void>>;
