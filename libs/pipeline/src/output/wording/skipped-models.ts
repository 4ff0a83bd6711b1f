// What the budget of a wide table left out, the same in the analysis texts and in the report.
import type { SkippedModel } from '../../core/profile/models.js';

const NAMES: Record<SkippedModel, string> = {
  fits: 'fitted distributions',
  smoothing: 'moving mean',
  forecast: 'forecast',
};

export function describeSkipped(models: SkippedModel[]): string {
  const names = models.map((model) => NAMES[model]).join(', ');
  return `Skipped in so wide a table: ${names}. Raise --max-modelled to get them.`;
}
