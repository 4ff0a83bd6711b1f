/** Where the service writes, and so where datasets are looked for, unless `out` is set. */
export const DEFAULT_OUT = 'results';
