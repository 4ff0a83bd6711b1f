// Error values, in the English spelling by which later stages know them.
import { errorCell, type Cell } from './cell.js';

const ENGLISH = /^(?:#N\/A|#GETTING_DATA|#[A-Z/0_]+[!?]|Err:\d+)$/;
/** `#N/A` as Excel and LibreOffice show it in other languages. It alone means that a value is missing. */
const NOT_AVAILABLE =
  /^#(?:N\/?[ABDV]|I\/T|SAKNAS|PUUTTUU?|BRAK|YOK|HIÁNYZIK|NENÍ_K_DISPOZICI|NEDOSTUPNÝ|Н\/Д|Δ\/Υ)!?$/;
/** LibreOffice has errors of its own, which it numbers: `Err:502`, or `Fehler:502` in German. */
const NUMBERED = /^\p{L}+ ?: ?(\d{3})$/u;

/** A cell whose type says that it is an error, whatever the language in which it is shown. */
export function shownError(shown: string): Cell {
  if (NOT_AVAILABLE.test(shown)) return errorCell('#N/A');
  const english = shown.replace(NUMBERED, 'Err:$1');
  return errorCell(ENGLISH.test(english) ? english : '#ERROR!');
}

/** Whether a formula's result is shown as an error. Not every program gives errors a type of their own. */
export function isShownAsError(shown: string): boolean {
  return (
    ENGLISH.test(shown) || NOT_AVAILABLE.test(shown) || /^#\p{Lu}[\p{Lu}/0]+[!?]$/u.test(shown)
  );
}

/**
 * The result of a formula that is nothing but an error, such as `=NA()`. Programs that write workbooks
 * without calculating them store 0 for it, which would pass for a measurement.
 */
export function errorOfFormula(formula: string | undefined): Cell | undefined {
  // OpenDocument puts the name of the formula's syntax first.
  const text = formula?.replace(/^(?:\w+:)?=/, '').trim();
  if (!text) return undefined;
  if (/^NA\(\s*\)$/i.test(text)) return errorCell('#N/A');
  return ENGLISH.test(text) ? errorCell(text) : undefined;
}
