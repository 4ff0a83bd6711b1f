import { expect, it } from 'vitest';
import { findDecision } from './decision.js';
import { keyOf } from './fault.js';

const [short, lost] = [{ key: keyOf('rows', 'fewer') }, { key: keyOf('columns', 'a', 'is lost') }];
const signature = { by: 'me', at: 1 };

it('accepts with a delivery only the faults that it had, not those that a rerun finds', () => {
  const decisions = [{ id: 'd', action: 'accept', entryIds: ['e'], faults: [short], ...signature }];
  expect(findDecision(decisions, 'accept', ['e'], [short])).toEqual(signature);
  expect(findDecision(decisions, 'accept', ['e'], [lost])).toBeUndefined();
});
