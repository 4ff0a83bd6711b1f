// `rerun --from`: goes on from the stored results, as far as they are still valid for the file.
import { resumeFrom, STAGES } from '@csvmill/pipeline';
import type { ResultsStore, Run, Stage, Task } from '@csvmill/pipeline';
import type { Claim, Outcome } from '@csvmill/queue';
import { changesBetween, recipeAfterReuse, type RecipeChange } from '@csvmill/settings';
import { updateRecipe, type RunManifest } from './run-manifest.js';
import type { Scratch } from './scratch/scratch-area.js';

/** The latest stage at which a rerun can start and apply a change. For `version`, `--from` decides. */
const LATEST_START: Record<RecipeChange, Stage> = {
  reading: 'detect',
  version: 'report',
  analysis: 'analyze',
  report: 'report',
};

/** Undefined unless the later start that was asked for is possible; the input is then read as usual. */
export async function reuseResults(
  out: ResultsStore,
  run: Run,
  scratch: Scratch,
  claim: Claim,
  runManifest: RunManifest,
): Promise<{ next: Task[]; sha256: string } | undefined> {
  const resultManifest = await out.manifestOf<Outcome>(run.input);
  if (!resultManifest?.lineage || resultManifest.identity !== claim.identity) return undefined;
  const { recipe, sha256 } = resultManifest.outcome;
  const starts = changesBetween(recipe, runManifest.recipe).map((change) => LATEST_START[change]);
  const from = STAGES.find((stage) => stage === claim.from || starts.includes(stage)) as Stage;
  const published = {
    folder: await out.localResults(run.input, 'current', scratch.newFolder),
    lineage: resultManifest.lineage,
  };
  const next = await resumeFrom(run, published, from);
  if (!next) return undefined;
  updateRecipe(run.scratch, runManifest, recipeAfterReuse(recipe, runManifest.recipe));
  return { next, sha256 };
}
