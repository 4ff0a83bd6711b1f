// What an operator has decided about an alert. It names entries and faults, so that it applies again whenever the
// history is checked anew, and to nothing that the operator has not seen.
import { isAmong, type SeenFault } from './fault.js';
import type { Signature } from './feed.js';

export interface Decision extends Signature {
  id: string;
  action: 'acknowledge' | 'accept';
  entryIds: string[];
  /** Format 1 named none, and accepted an entry with whatever it has. */
  faults: SeenFault[];
  /** The id of the alert, unless a whole delivery was accepted. */
  alert?: string;
  undone?: Signature;
}

/**
 * Who has decided so about these faults. `versions` are the ids of a file's entries, the one with the faults last: a
 * decision holds for a file that is sent again with the same faults.
 */
export function findDecision(
  decisions: Decision[],
  action: Decision['action'],
  versions: string[],
  faults: SeenFault[],
): Signature | undefined {
  const found = decisions.find((decision) => {
    const { entryIds, undone } = decision;
    if (undone || decision.action !== action) return false;
    if (!versions.some((id) => entryIds.includes(id))) return false;
    const isWhole = decision.faults.length === 0 && entryIds[0] === versions.at(-1);
    return isWhole || faults.every((fault) => isAmong(decision.faults, fault));
  });
  return found && { by: found.by, at: found.at };
}
