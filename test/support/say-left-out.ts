// Runs after `npm test`, so that a pass on a bare machine is not taken for the whole suite.
import { leftOut } from './tools.js';

for (const sentence of leftOut()) console.log(sentence);
