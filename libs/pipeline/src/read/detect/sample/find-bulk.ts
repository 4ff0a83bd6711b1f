// A preamble may be longer than any sample. The middle of a large text lies in its data, so the
// sample is made to reach the first lines that are like those in the middle.
import { isComment } from '../../records/line-kinds.js';
import { TextWindow, type TextFile } from '../../records/text-window.js';

/** Some dozens of ordinary lines. In a text of less than twice this, the sample holds most lines. */
const MIDDLE_BYTES = 4096;
/** Most files need only the first reach. The second bounds the search. */
const REACHES = [1 << 13, 1 << 20];
/** So many lines of one form are rows. Fewer occur among settings too. */
const RUN_LINES = 5;
/** Of the lines in the middle. It allows for some rows with gaps. */
const MIN_ALIKE_SHARE = 0.6;

/** The number of delimiters and of words in a line, and whether it begins as a number does. */
function formOf(line: string): string {
  const plain = line.replace(/"[^"]*"/g, '0');
  const pieces = plain.split(/[,;\t|]/);
  const words = pieces.length > 1 ? pieces : plain.split(' ');
  const filled = words.filter((word) => word.trim() !== '').length;
  return `${pieces.length} ${filled} ${/^\W*\d/.test(line)}`;
}

function linesOf(text: TextFile, start: number, bytes: number): string[] {
  const window = new TextWindow(text, start, bytes);
  return window.bytes.toString('latin1', 0, window.length).split(/(?<=\n|\r(?![\r\n]))/);
}

function formInMiddle(text: TextFile): string | undefined {
  const lines = linesOf(text, text.size >> 1, MIDDLE_BYTES).slice(1, -1);
  const forms = lines.filter((line) => line.trim() !== '' && !isComment([line])).map(formOf);
  const middle = forms.toSorted()[forms.length >> 1];
  const alike = forms.filter((form) => form === middle).length;
  return alike >= Math.max(RUN_LINES, MIN_ALIKE_SHARE * forms.length) ? middle : undefined;
}

/** The offset of the first run of lines like those in the middle, if they have one form. */
export function findBulk(text: TextFile, start: number): number | undefined {
  const form = text.size >= 2 * MIDDLE_BYTES ? formInMiddle(text) : undefined;
  if (form === undefined) return undefined;
  for (const reach of REACHES) {
    let [offset, runStart, run] = [start, start, 0];
    for (const line of linesOf(text, start, reach)) {
      if (run === 0) runStart = offset;
      if (line.trim() !== '') run = formOf(line) === form ? run + 1 : 0;
      if (run === RUN_LINES) return runStart;
      offset += line.length;
    }
  }
  return undefined;
}
