// On a long table, compiling costs about as much as computing, and each thread pays for it anew.
// V8 compiles a function while its first long loop runs, knowing nothing yet of the code before
// and after the loop, and so throws the result away and compiles it again, up to five times. A
// function that has first returned from a few short loops is compiled once.
//
// So a loop over all rows is a WebAssembly kernel, stands alone in its function, or is called through
// `inBlocks`. Sums are rounded block by block, so other lengths would change their last digits.

/** Enough short calls for V8 to see the whole function; long blocks then make calls negligible. */
const SHORT_BLOCKS = 8;
const SHORT_BLOCK = 128;
const LONG_BLOCK = 1 << 13;

/** Calls `work` on consecutive blocks that cover the array, the first few of them short. */
export function inBlocks<Numbers extends Float64Array | Uint32Array>(
  array: Numbers,
  work: (block: Numbers, start: number) => void,
): void {
  if (array.length <= SHORT_BLOCKS * SHORT_BLOCK) return work(array, 0);
  for (let start = 0, end: number; start < array.length; start = end) {
    end = start + (start < SHORT_BLOCKS * SHORT_BLOCK ? SHORT_BLOCK : LONG_BLOCK);
    work(array.subarray(start, end) as Numbers, start);
  }
}
