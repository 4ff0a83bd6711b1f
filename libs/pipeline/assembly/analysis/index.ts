// The inner loops of the analyses. They are here for SIMD, and because JavaScript runs slowly until
// each thread has compiled it anew. They add in a fixed order, so all machines get the same figures.
export { addAndersonDarling, addLogs } from './close-values';
export { codeLines, setDictionary } from './dictionary';
export { countEmptyLines } from './empty-lines';
export { findPowers } from './fourier';
export { selectMedian } from './median';
export { addCompensated, addLineSums, addPowers } from './moments';
export { logNormalCdf } from './normal-tail';
export { findOutermost } from './outermost';
export { addPhaseSums } from './phase-sums';
export { addProducts, centreValues } from './products';
export { sortValues } from './sort';
export { countRuns, widenStep } from './steps';
export { addResiduals, findCut, fitStretch, setSeries } from './stretches';
export { sumLogTerms, sumWeighted } from './student';
export { tallyValues } from './tally';
export { scanTexts, startScan } from './text-scan';
export { findMovingMeans, removeCycleMeans } from './windows';
