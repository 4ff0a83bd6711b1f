/** 2^64 divided by the golden ratio. Multiplying by it mixes all bits into the highest ones. */
export const GOLDEN: u64 = 0x9e3779b97f4a7c15;
