export { compareSketches } from './compare-sketches.js';
export { sketchPath } from './sketch-path.js';
