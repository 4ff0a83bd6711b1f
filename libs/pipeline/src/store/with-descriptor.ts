import { closeSync, openSync, type OpenMode } from 'node:fs';

/** Opens a file for as long as `use`, which is synchronous, takes. */
export function withDescriptor<Result>(
  path: string,
  flags: OpenMode,
  use: (descriptor: number) => Result,
): Result {
  const descriptor = openSync(path, flags);
  try {
    return use(descriptor);
  } finally {
    closeSync(descriptor);
  }
}
