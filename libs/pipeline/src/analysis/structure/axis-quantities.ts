// The quantities that others are commonly measured against, known by a column's name or unit.
import type { TableColumn } from '../../core/profile/table.js';
import { BRACKETED } from '../../core/vocabulary/unit-names.js';
import { wordsOf } from './column-names.js';

interface Quantity {
  role?: 'elapsed' | 'counter';
  /** Words that may stand anywhere in a name, as `wordsOf` gives them. */
  words?: string;
  /** Words that count only as the whole name, but for a short unit after them. */
  names?: string;
  /** Symbols, in which letter case counts: `s` is a second and `S` a siemens. */
  symbols?: string;
  /** Units in words, in any letter case and in the plural too. */
  units?: string;
}

/** Each field lists the alternatives of a regular expression. */
const QUANTITIES: Quantity[] = [
  {
    role: 'elapsed',
    words:
      'time(point)?|elapsed|runtime|(mess|lauf|versuchs)?zeit|temps|tiempo|tempo|tijd|aika|czas|время|時間|时间|시간',
    names: 't|seconds?|minutes?|hours?|days?|weeks?|months?|years?',
    symbols: '[mµμunpf]?s|h',
    units:
      '(milli|micro|nano|m|u)?sec(ond)?|min(ute)?|h(ou)?r|day|sekunden?|minuten|stunden|seconde|segundo',
  },
  // Depth, height and distance
  {
    words:
      'depth|altitude|elevation|distance|position|chainage|displacement|strain|tiefe|teufe|abstand|dehnung|profondeur|profundidade?|profondita|diepte|djup|dybde|distancia|distanza|глубина|深度|水深',
    names: 'x|z|height|dept|hohe|weg|hauteur|altura',
    symbols: '[kcmµμu]?m|ft',
    units: '(kilo|centi|milli|micro)?met(er|re)|feet|micron',
  },
  {
    words: 'druck|pression|presion|pressao|pressione|давление',
    names: 'pressure|pres',
    symbols: 'db|[hkM]?Pa',
    units: '(d|deci|m|milli)?bar|psi|torr',
  },
  // Wavelength and wavenumber
  {
    words:
      'wave ?length|wave ?number|lambda|λ|shift|wellenlange|wellenzahl|(longueur|nombre) d onde|(longitud|numero|comprimento) de onda|lunghezza d onda|golflengte|длина волны|波長|波长|波数',
    names: 'nm|wl|wvl',
    symbols: 'nm|Å|(cm|nm|Å)(\\^?-1|⁻¹)|1/(cm|nm|Å)',
    units: 'nanomet(er|re)|angstrom',
  },
  {
    words: '2 ?theta|theta|2?θ|angle|winkel|angulo|angolo|hoek|угол|角度',
    symbols: '°|m?rad',
    units: 'deg(ree)?|grad',
  },
  {
    words:
      'freq|frequency|frequenz|frequence|frecuencia|frequencia|frequenza|frequentie|частота|周波数|频率',
    symbols: '[mkMGT]?Hz|rad/s',
    units: '(kilo|mega)?hertz',
  },
  {
    words: 'potentiel|potencial|potenziale?',
    names: 'voltage|potential|spannung',
    symbols: 'm?V( vs\\b.*)?',
    units: '(milli)?volt',
  },
  { words: 'energy|energie|energia', symbols: '[mkM]?eV' },
  // The mass of an ion, a chemical shift, a magnetic field, and the volume of a titration
  { names: 'm z|mz|ppm', symbols: 'm/z|amu|Da|k?Oe|mT|m[lL]' },
  { words: 'dose|dosis|concentration', names: 'step|epoch|iteration|cycle|age' },
  { role: 'counter', names: 'channel|kanal|pixel|frame( number| index)?' },
];

export interface QuantityHint {
  role: 'elapsed' | 'quantity' | 'counter';
  /** A unit says less than a name: most columns in volts or metres are measured, not set. */
  by: 'name' | 'unit';
}

const NEVER = '(?!)';
/** Chinese and Japanese put no spaces between words. */
const WORD_START = '(?<![a-zа-я\\d])';
const WORD_END = '(?![a-zа-я\\d])';

const PATTERNS = QUANTITIES.map(
  ({ role, words = NEVER, names = NEVER, symbols = NEVER, units = NEVER }) => ({
    role: role ?? ('quantity' as const),
    name: new RegExp(`${WORD_START}(${words})${WORD_END}|^(${names})( \\w{1,3})?$`),
    symbol: new RegExp(`^(${symbols})$`),
    unit: new RegExp(`^(${units})s?$`, 'i'),
  }),
);

/** The column's unit, or else what may be one in `Ewe/V`, `rt_min`, `P (Decibar)` or `cm-1`. */
function possibleUnits({ name, unit }: TableColumn): string[] {
  if (unit !== null) return [unit];
  const bracketed = Array.from(name.matchAll(BRACKETED), (match) => match[1]);
  const ending = /^[^/]*[/_ ]([^/_ ]+)$/.exec(name)?.[1];
  // A single letter is more often the symbol of a quantity, as `m` is of a mass.
  return [...bracketed, ...(ending ? [ending] : []), ...(name.length > 1 ? [name] : [])];
}

export function quantityOf(column: TableColumn): QuantityHint | undefined {
  const words = wordsOf(column.name);
  const units = possibleUnits(column);
  const byUnit = PATTERNS.find(({ symbol, unit }) =>
    units.some((text) => symbol.test(text) || unit.test(text)),
  );
  const byName = PATTERNS.find(({ name }) => name.test(words));
  if (!byName) return byUnit && { role: byUnit.role, by: 'unit' };
  // `T (K)` is no time.
  const isNoTime = byName.role === 'elapsed' && column.unit !== null && byUnit !== byName;
  return { role: isNoTime ? 'quantity' : byName.role, by: 'name' };
}
