// The small files that this process has written into one scratch folder. When it runs the next stage
// too, that takes them from memory. They are on the disk all the same, so any other process can go on.

/** Reading a larger file costs more than opening it, so memory would save little. */
export const MAX_REMEMBERED_BYTES = 1 << 17;
/** Some ten times what a small table's stages write. */
const MAX_TOTAL_BYTES = 4 << 20;

let memory: { scratchId: string; files: Map<string, Buffer>; bytes: number } | undefined;

/** Called before each task. It forgets the files of any other scratch folder; without an id, none is kept. */
export function rememberFilesOf(scratchId: string | undefined): void {
  if (scratchId === memory?.scratchId) return;
  memory = scratchId === undefined ? undefined : { scratchId, files: new Map(), bytes: 0 };
}

/** For a file that will never change. */
export function rememberFile(path: string, content: Buffer): void {
  if (memory && (memory.bytes += content.length) <= MAX_TOTAL_BYTES)
    memory.files.set(path, content);
}

/** The caller must not change it. */
export function rememberedFile(path: string): Buffer | undefined {
  return memory?.files.get(path);
}
