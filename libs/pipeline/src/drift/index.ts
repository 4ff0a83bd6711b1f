// What comparing needs, in one module that is loaded only when there is something to compare.
export { compareSketches } from './compare-sketches.js';
export { sketchPath } from './sketch-path.js';
