// The inner loops of reading and writing, in AssemblyScript: they look at 16 bytes at a time, which
// JavaScript cannot. A kernel takes only the ordinary rows or cells and stops at the first other one,
// which the TypeScript beside it then deals with. So each rule of reading has one home, there, and
// property tests hold the kernels to it. Nothing here allocates.
export { findRows, setSyntax } from './rows';
export { setColumn } from './column';
export { convertNumbers } from './numbers';
export { convertDates } from './dates';
export { convertBooleans, convertTexts } from './texts';
export { findExtent, sumDeviations } from './summary';
export { weave } from './weave';
