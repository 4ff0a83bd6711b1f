// Works out how to read the input, and saves that plan for the later stages.
import { InputChangedError } from '../../core/errors.js';
import { planName, type Plan } from '../../read/plan/plan.js';
import { cleanStep } from '../tasks/steps.js';
import type { Run, TaskResult } from '../tasks/task.js';
import type { Workspace } from '../../store/workspace.js';
import { makePlan } from '../../read/detect/make-plan.js';
import { planGrowing } from '../../read/detect/plan-growing.js';
import { needsNames, prepareGrowingText, prepareText } from '../../read/formats/prepare-text.js';
import type { PreparedText } from '../../read/formats/prepare-text.js';
import { planStoreOf } from '../tables/table-workspace.js';

const SOURCE = 'source';

export async function detectStage(workspace: Workspace<Run>): Promise<TaskResult> {
  const { settings, run } = workspace;
  const draft = workspace.draftPath();
  const file = await (run.growing
    ? prepareGrowingText(run.input, settings, draft)
    : prepareText(
        run.input,
        settings,
        {
          path: () => draft,
          always: run.inService,
          onProgress: (share) => run.rendered?.fill(share),
        },
        run.sha256 === undefined,
      ));
  const planOf = (table: PreparedText): Plan =>
    run.growing ? planGrowing(table, settings) : makePlan(table, settings);
  const store = planStoreOf(workspace);
  if (!needsNames(file, settings)) {
    store.save(0, planOf(file.tables[0]));
    // If another attempt was first, its plan is the one that counts.
    const plan = workspace.readIntermediate<Plan>(planName(0));
    const { bytes, sha256 } = plan.source;
    return { next: cleanStep(plan, 0), source: { bytes, sha256 } };
  }

  // The tables must all come from one version of the input, whichever attempt saves them.
  const { bytes, sha256 } = file.source;
  workspace.writeIntermediate(SOURCE, sha256);
  if (workspace.readIntermediate(SOURCE) !== sha256) throw new InputChangedError();
  const { openCatalog } = await import('../tables/catalog.js');
  const { stepFrom } = await import('../tables/table-steps.js');
  const catalog = openCatalog(file, planOf, store, settings);
  return { next: stepFrom(workspace, catalog, 0), source: { bytes, sha256 } };
}
