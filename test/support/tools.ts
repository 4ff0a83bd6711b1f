import { existsSync, readdirSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const TOOLS = {
  chromium: {
    names: ['chromium', 'chromium-browser', 'google-chrome'],
    tests: 'the pages in a browser',
  },
  duckdb: { names: ['duckdb'], tests: 'exchanging Parquet files with DuckDB', optional: true },
  weed: { names: ['weed'], tests: 'buckets, on the S3 server of SeaweedFS', optional: true },
  postgres: { names: ['initdb'], tests: 'loading datasets into PostgreSQL' },
  octave: { names: ['octave'], tests: 'running the MATLAB scripts' },
  python3: { names: ['python3'], tests: "the date formats of schema.json in Python's strptime" },
  promtool: { names: ['promtool'], tests: 'the format of the metrics and the alert rules' },
};

type Tool = keyof typeof TOOLS;

/** Debian keeps the server's programs off PATH. */
function postgresFolders() {
  const root = '/usr/lib/postgresql';
  return existsSync(root) ? readdirSync(root).map((version) => join(root, version, 'bin')) : [];
}

function locate(tool: Tool) {
  const folders = (process.env.PATH ?? '').split(delimiter).filter(Boolean);
  if (tool === 'postgres') folders.push(...postgresFolders());
  const paths = TOOLS[tool].names.flatMap((name) => folders.map((folder) => join(folder, name)));
  return paths.find((path) => existsSync(path));
}

/** The path of a program that some tests need. Without it they are skipped, except in CI. */
export function findTool(tool: Tool) {
  const path = locate(tool);
  // Debian has no package of an optional tool, so CI may have to do without it.
  if (!path && !('optional' in TOOLS[tool]) && process.env.CSVMILL_TEST_REQUIRE_TOOLS === '1') {
    throw new Error(`${tool} is not on PATH, and CSVMILL_TEST_REQUIRE_TOOLS=1 requires it.`);
  }
  return path;
}

/** One sentence for each tool whose tests cannot run on this machine. */
export function leftOut() {
  const missing = (Object.keys(TOOLS) as Tool[]).filter((tool) => !findTool(tool));
  return missing.map((tool) => `Left out, as ${tool} is not installed: ${TOOLS[tool].tests}.`);
}
