import { statSync } from 'node:fs';

/** False for a path that cannot be read. Opening it as a file will say what is wrong. */
export function isFolder(path: string): boolean {
  try {
    return statSync(path).isDirectory();
  } catch {
    return false;
  }
}
