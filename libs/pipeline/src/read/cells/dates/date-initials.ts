// Whether a cell that begins with a letter is worth parsing as a date. Nearly all such cells are
// text, and the text kernel copies them unparsed. It must leave alone every cell that passes here.
import { isDigit, isLetter, MINUS, POINT, SLASH, SPACE } from '../../../core/bytes/bytes.js';
import { isDateWordAt } from './date-words.js';

const [COLON, ZERO, ONE, TWO, NINE, LOWER_J, LOWER_M] = Buffer.from(':0129jm');

/** As `janvier 2024` does. */
function endsInYear(bytes: Buffer, end: number): boolean {
  const [mark, first, second] = [bytes[end - 5], bytes[end - 4], bytes[end - 3]];
  const isCentury = (first === ONE && second === NINE) || (first === TWO && second === ZERO);
  return isCentury && (mark === SPACE || mark === MINUS || mark === SLASH || mark === POINT);
}

/** A word of another language is looked up only if the cell ends as a date does. */
export function mayBeginDate(bytes: Buffer, start: number, end: number): boolean {
  let at = start;
  while (at < end && isLetter(bytes[at])) at++;
  const letters = at - start;
  if (letters === 0 || isDateWordAt(bytes, start, at)) return true;
  if (end - start < 6 || !isDigit(bytes[end - 1])) return false;
  const mark = bytes[end - 3];
  if (mark === COLON || endsInYear(bytes, end)) return true;
  // `R7.3.14`
  if (letters === 1 && (mark === POINT || bytes[end - 2] === POINT || mark === SLASH)) return true;
  // `Okt-24`, `janv.-24` and `Mo, 14.03.25`
  const isShort = letters <= 3 || bytes[start] === LOWER_J || bytes[start] === LOWER_M;
  return isShort && (mark === MINUS || mark === POINT);
}
