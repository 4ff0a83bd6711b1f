// An array that several tasks need and any of them can work out. The first to do so leaves it in
// the scratch folder; tasks that start at the same time merely repeat the work.
import { readFileSync, rmSync, writeFileSync } from 'node:fs';
import type { Workspace } from './workspace.js';

type Numbers = Float64Array | Uint32Array | Uint8Array;

export function shareArray(workspace: Workspace, name: string, array: Numbers): void {
  const draft = workspace.draftPath();
  try {
    writeFileSync(draft, array);
    workspace.keep(draft, name);
  } finally {
    rmSync(draft, { force: true });
  }
}

/** The bytes of the array of that name, aligned for any element type, or null if there is none. */
export function readSharedArray(workspace: Workspace, name: string): ArrayBuffer | null {
  try {
    const bytes = readFileSync(workspace.scratchPath(name));
    return (bytes.length === bytes.buffer.byteLength ? bytes : new Uint8Array(bytes)).buffer;
  } catch (error) {
    if ((error as NodeJS.ErrnoException).code === 'ENOENT') return null;
    throw error;
  }
}
