// Reads one part of the file by the plan, and saves its converted columns.
import { partReportName, planName, type Plan } from '../../read/plan/plan.js';
import type { Task, TaskResult } from '../tasks/task.js';
import { namesOf } from '../../read/plan/bound-rules.js';
import { checkPlan } from '../../read/types/check-plan.js';
import { concludeReading } from './conclude-reading.js';
import type { Workspace } from '../../store/workspace.js';
import { PartRecorder } from '../../read/convert/part-file.js';
import { rangeOf, readPart } from '../../read/convert/read-part.js';

export function cleanStage(workspace: Workspace, { round = 0, part = 0 }: Task): TaskResult {
  const { settings } = workspace;
  let plan = workspace.readIntermediate<Plan>(planName(round));
  // A copy is named relative to the scratch folder, which each host may mount elsewhere.
  if (!plan.text.identity) plan.text.path = workspace.scratchPath(plan.text.path);
  for (;;) {
    const recorder = new PartRecorder(namesOf(plan), settings.formulaGuard);
    const { report, buffers } = readPart(plan, rangeOf(plan, part), settings, recorder);
    // With only one part, the plan can be checked here and not in a job of its own.
    const checked = plan.starts.length === 1 ? checkPlan(plan, [report], settings) : undefined;
    if (checked && 'revised' in checked) {
      plan = checked.revised;
      continue;
    }
    const saved = recorder.save(workspace, round, part, report, buffers);
    if (checked) return concludeReading(workspace, plan, round, [saved], checked);
    workspace.writeIntermediate(partReportName(round, part), saved);
    return { next: [{ stage: 'split', id: `confirm-plan-${round}`, round }] };
  }
}
