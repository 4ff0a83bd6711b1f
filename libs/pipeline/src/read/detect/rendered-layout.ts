// The parts of a plan that a rendered table states, and that are therefore not detected.
import type { FileSettings } from '@csvmill/settings';
import { COMMA } from '../../core/bytes/bytes.js';
import type { Rendering } from '../plan/rendering.js';
import { NONE } from '../records/scanner.js';
import { ONE_COLUMN, type ChosenSyntax } from './syntax/choose-syntax.js';

export function renderedSyntax({ width, hasLineBreaks }: Rendering): ChosenSyntax {
  const delimiter = width > 1 ? COMMA : NONE;
  return { syntax: { ...ONE_COLUMN, delimiter, recordsAreLines: hasLineBreaks }, decisions: [] };
}

/** A table with stated columns has one header row, and nothing above or below it. */
export function renderedSettings(settings: FileSettings, rendering?: Rendering): FileSettings {
  return rendering?.columns ? { ...settings, header: 1, skipLines: 0, footer: false } : settings;
}
