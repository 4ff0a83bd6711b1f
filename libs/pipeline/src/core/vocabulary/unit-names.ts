// Units where a header gives them: in a column's name, or in a row of their own.
import { isKnownUnit } from './units.js';

const SPELLED_OUT = new RegExp(
  '^(?:milli|micro|nano|kilo|mega|centi|deci|hecto)?(?:' +
    'sec(?:ond)?|min(?:ute)?|h(?:ou)?r|day|week|month|y(?:ea)?r|mo|dy|mn|volt|amp(?:ere)?|watt|' +
    'ohm|joule|hertz|pascal|newton|kelvin|celsius|fahrenheit|met(?:er|re)|gram|lit(?:er|re)|' +
    'feet|inch(?:es)?|in|mile|nmi|knot|kt|pound|ton(?:ne)?|percent|pct|deg(?:ree)?s? ?[a-z]?|' +
    'count|unitless|ntu|psu|ppt|a\\.?u\\.?|o/oo|% ?rh|mb|bar|torr|angstrom|cfs|gpm|bpm|lux|ts|rn|utc' +
    ')s?$',
  'i',
);
/** Endings of names such as `depth_mm` that can hardly mean anything else. */
const NAME_ENDING = /_(mm|cm|km|nm|kg|mg|ml|ms|k?Hz|kWh?|MWh?|[hkM]Pa|m[VA]|deg[CF]|ppm|rpm)$/;
/** A prefix and a symbol that nobody measures in; in a name, as in `CO(GT)`, they are initials. */
const INITIALS = /^(?:[MGTPEZY][ACFHKST]|[GTPEZY][NV]|[EZY]W|[ZY]J)$/;
/** East Asian keyboards type the full-width forms. */
export const BRACKETED = /[([（［]\s*([^()[\]（）［］]+?)\s*[)\]）］]/g;

export function withoutBrackets(text: string): string {
  return text.replace(/^[([（［]\s*(.*?)\s*[)\]）］]$/, '$1');
}

export function looksLikeUnit(text: string): boolean {
  const isUnit = (word: string): boolean => isKnownUnit(word) || SPELLED_OUT.test(word);
  return (
    isUnit(text) ||
    text
      .split(/[/ ]/)
      .every((word, at) => isUnit(word) || (at === 0 && word === '1' && text !== '1'))
  );
}

/** The unit in `length (mm)`, `T [K]`, `Water Temp, °C (probe 2)`, `t / s` or `depth_mm`. */
export function unitInName(name: string): string | undefined {
  const bracketed = [...name.matchAll(BRACKETED)]
    .map((match) => match[1].replace(/^in (?=\S)/, ''))
    .reverse();
  const trailing = /(?:,| \/| in) ([^,]+)$/.exec(name.replace(BRACKETED, '').trim())?.[1];
  const named = [...bracketed, ...(trailing ? [trailing] : [])].find(
    (text) => looksLikeUnit(text) && !INITIALS.test(text),
  );
  return named ?? /\[([^\d\]][^\]]{0,15})\]$/.exec(name)?.[1] ?? NAME_ENDING.exec(name)?.[1];
}
