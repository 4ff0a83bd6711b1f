// The only way to make markup: whatever is put into the `html` tag is escaped, unless it came out
// of that tag. Attribute values must stand in double quotes.

class Markup {
  constructor(readonly source: string) {}
}
export type Html = Markup;

/** `null`, `undefined` and `false` leave nothing, so `${condition && html`…`}` works. */
export type Content = Html | string | number | null | undefined | false | Content[];

const ENTITIES: Record<string, string> = {
  '&': '&amp;',
  '<': '&lt;',
  '>': '&gt;',
  '"': '&quot;',
  "'": '&#39;',
};
/** Beside markup: control characters, and overrides that would reverse the text that follows. */
// eslint-disable-next-line no-control-regex
const UNSAFE = /[&<>"'\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

function escaped(text: string): string {
  return text.search(UNSAFE) < 0
    ? text
    : text.replace(UNSAFE, (found) => ENTITIES[found] ?? '\ufffd');
}

function sourceOf(content: Content): string {
  if (content instanceof Markup) return content.source;
  if (typeof content === 'string') return escaped(content);
  if (typeof content === 'number') return String(content);
  // `join` would copy the page once for each level of nesting; `+=` only links the pieces.
  let source = '';
  if (content) for (let i = 0; i < content.length; i++) source += sourceOf(content[i]);
  return source;
}

const compacted = new WeakMap<TemplateStringsArray, string[]>();

/** Indentation would be a third of the page. */
function withoutIndentation(text: string): string {
  return text.replace(/\s*\n\s*/g, '\n');
}

function partsOf(template: TemplateStringsArray): string[] {
  let parts = compacted.get(template);
  if (!parts) {
    parts = template.map(withoutIndentation);
    compacted.set(template, parts);
  }
  return parts;
}

export function html(template: TemplateStringsArray, ...contents: Content[]): Html {
  const parts = partsOf(template);
  let source = parts[0];
  for (let i = 0; i < contents.length; i++) source += sourceOf(contents[i]) + parts[i + 1];
  return new Markup(source);
}

/** For the project's own style sheets only, as nothing is escaped. Drops each one's opening comment. */
export function styleElement(...sheets: string[]): Html {
  const rules = sheets.map((sheet) => sheet.replace(/^\/\*.*?\*\//s, '')).join('');
  return new Markup(withoutIndentation(`\n<style>\n${rules}\n</style>\n`));
}

/** For the project's own script only, as nothing is escaped. */
export function scriptElement(source: string): Html {
  return new Markup(`<script>${source}</script>`);
}

export function joined(items: Content[], separator: Content): Content[] {
  return items.map((item, i) => (i === 0 ? item : [separator, item]));
}

/** Each item on a line of its own in the page's source. */
export function onLines(...items: Content[]): Content {
  return ['\n', items.map((item) => [item, '\n'])];
}
