// Finds the units that a preamble gives to the columns.
import { looksLikeUnit, unitInName, withoutBrackets } from '../../../core/vocabulary/unit-names.js';
import { UNITS_LABEL } from '../../records/header-rows.js';
import { listedIn, withoutRemarkMark } from './declaration-lines.js';

const UNIT_SETTING = /^([xy]?)[_ ]?units?\s*[:=\t,;]\s*(\S.{0,20})$/i;
const NO_UNIT = /^(?:none|n\/?a|-+|unitless|[ymdhs:/-]{6,})$/i;

/** `Depth: water level (m)`, or `LEVEL` above `UNIT: m`. */
function unitsByName(lines: string[], names: Set<string>): Map<string, string> {
  const units = new Map<string, string>();
  lines.forEach((line, at) => {
    const [name] = line.split(/\s*[:=]\s|\s-\s|\t/, 1);
    if (!names.has(name)) return;
    const bracketed = /[([][^()[\]]+[)\]]$/.exec(line.slice(name.length))?.[0];
    const unit =
      name === line
        ? UNIT_SETTING.exec(lines[at + 1] ?? '')?.[2]
        : bracketed && withoutBrackets(bracketed);
    if (unit && looksLikeUnit(unit)) units.set(name, unit);
  });
  return units;
}

/** `XUNITS=nm` and `YUNITS=V`, above two columns. */
function unitsOfAxes(lines: string[]): string[] {
  const settings = lines.map((line) => UNIT_SETTING.exec(line));
  const unitOf = (axis: string): string =>
    settings.find((match) => match?.[1].toLowerCase() === axis)?.[2] ?? '';
  return ['x', 'y'].map(unitOf).map((unit) => (looksLikeUnit(unit) ? unit : ''));
}

/** One for each name; empty where none is declared, or the name has its own. */
export function declaredUnits(preamble: string[], names: string[]): string[] {
  if (preamble.length === 0) return [];
  const lines = preamble.map(withoutRemarkMark);
  const listed = listedIn(lines, UNITS_LABEL).find(
    (units) => units.length === names.length && units.length > 1 && units.some(looksLikeUnit),
  );
  const byPlace = listed ?? (names.length === 2 ? unitsOfAxes(lines) : []);
  const byName = unitsByName(lines, new Set(names.map((name) => name.trim()).filter(Boolean)));
  return names.map((name, column) => {
    const unit = byName.get(name.trim()) ?? withoutBrackets(byPlace[column] ?? '');
    return NO_UNIT.test(unit) || (unit !== '' && unitInName(name)) ? '' : unit;
  });
}
