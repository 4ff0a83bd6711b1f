// The memory layout and codes that the WebAssembly kernels (libs/pipeline/assembly) share with
// their callers. Both compilers read this file, so it holds only integer constants.

// Addresses in the kernels' memory. The kernels' own static data lies below TALLIES.
/** For each kind of cell, how many a kernel took and the row of the first: two 32-bit integers. */
export const TALLIES = 0x1000;
/** A kernel's further return values: 32-bit integers, unless the kernel says otherwise. */
export const RESULTS = 0x1200;
/** A copy of `RowPrefilter.suspects`: SUSPECT_ROW and SUSPECT_CELL flags for each first byte. */
export const PREFILTER = 0x1300;
/** Texts that a column is known to hold: for each, its bytes, its length and its meaning. */
export const KNOWN = 0x1400;
/** One bit for each hash of a word with which a number, a date or a marker can begin. */
export const VALUE_PREFIXES = 0x2000;
/** For a few hundred words, under 1% of other words collide and take the slow path. */
export const VALUE_PREFIX_BITS = 0x10000;
/** The kernels' own table of the normal distribution: 257 nodes of 8 doubles. */
export const NORMAL_TABLE = 0x4000;
/** From here on the caller lays out memory as it likes. */
export const FREE = 0x8100;
/** Kernels load and store 16 bytes at a time, and so reach up to this far beyond their data. */
export const OVERRUN_BYTES = 64;

export const SUSPECT_ROW = 1;
export const SUSPECT_CELL = 2;

/** One SIMD comparison. */
export const KNOWN_BYTES = 16;
export const KNOWN_STRIDE = 32;
/** Every cell is compared with all known texts, so the list is kept short. */
export const MAX_KNOWN = 16;

// The kinds of cell in TALLIES.
export const BLANK = 0;
export const WHOLE = 1;
/** With an exponent, but no decimal mark. */
export const WITH_EXPONENT = 2;
export const WITH_MARK = 3;
/** With a mark that could also separate thousands, as in `1.234`. */
export const AMBIGUOUS_MARK = 4;
export const TEXT = 5;
/** Dates: the day alone; then four with a space, and four with a `T`, before the time. */
export const ISO_DATE = 6;
export const FIRST_KNOWN = 15;
export const KINDS = 31;

// Indexes into RESULTS: the next offset and line, cells to unescape, bytes written, rows read.
export const NEXT = 0;
export const LINE = 1;
export const ESCAPES = 2;
export const WRITTEN = 3;
export const ROWS_READ = 4;

/**
 * A column's cursor is two 32-bit integers: the address of its next line, and whether it is text.
 */
export const CURSOR_BYTES = 8;

/** More buckets than 4,096, and their write positions no longer stay in the cache. */
export const SORT_BUCKET_BITS = 12;
/** Four bytes a bucket. The 64 bits of a double are used up by six such passes and a smaller one. */
export const SORT_WORK_BYTES = 7 * (4 << SORT_BUCKET_BITS);

/** The table of a tally then fits the cache, and is at most a third full, so that probes are short. */
export const TALLY_SLOT_BITS = 16;
export const MAX_TALLIED = 21_845;

/** Every code of a dictionary fits in 16 bits, with one to spare. */
export const MAX_ENTRIES = 65_535;
// The 32-bit integers of a dictionary's entry.
export const ENTRY_HASH = 0;
/** Of its line, in the dictionary's text. */
export const ENTRY_START = 1;
export const ENTRY_FIRST_ROW = 2;
export const ENTRY_COUNT = 3;
export const ENTRY_FIELDS = 4;

/** The multipliers of the two halves of a fingerprint. */
export const MIX_A = -0x61c8864f;
export const MIX_B = -0x7a143595;

// A character's traits are one integer, never 0: its symbol in a shape, its part in a word, and
// its lower case plus 1, or 0 if it is spacing.
export const PART_SHIFT = 7;
export const FOLDED_SHIFT = 9;
/** All bits of a symbol. It marks a character that stands for itself, and is not a plain byte. */
export const ITSELF = 0x7f;
/** The part that goes before a text's first character. */
export const START = 4;

// The 32-bit integers that sum up a scanned line.
/** Two, which ignore case and spacing. */
export const SCAN_FINGERPRINT = 0;
/** A hash of its symbols. */
export const SCAN_SHAPE = 2;
export const SCAN_LENGTH = 3;
/** Bit `4 * previous + part` says that one part followed another somewhere. */
export const SCAN_SUCCESSIONS = 4;
/** The offset of its line end in the text. */
export const SCAN_END = 5;
export const SCAN_FIELDS = 6;

/** The running sums that `setSeries` keeps for each value. */
export const STRETCH_SUMS = 8;
// Where `fitStretch` leaves its polynomial among the doubles of RESULTS. At t less the centre, it is
// mean + slope t + bend (t² − skew t − variance).
export const FIT_DEGREE = 2;
export const FIT_SQUARES = 3;
export const FIT_CENTRE = 4;
export const FIT_MEAN = 5;
export const FIT_SLOPE = 6;
export const FIT_BEND = 7;
export const FIT_SKEW = 8;
export const FIT_VARIANCE = 9;
