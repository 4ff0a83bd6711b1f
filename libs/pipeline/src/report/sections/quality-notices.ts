import { alarmsOf, type Alarm } from '../../quality/alarms.js';
import { formatCount } from '../../texts/numbers.js';
import { visible } from '../../texts/quality-words.js';
import { html } from '../html.js';
import { cellText } from '../phrases.js';
import type { Report } from '../report.js';
import type { Notice } from './notices.js';

const MOST_OF_A_KIND = 2;
const TITLES: Record<Alarm['code'], string> = {
  'duplicate-rows': 'Duplicate rows',
  'broken-dependency': 'Columns that disagree',
  'several-spellings': 'Several spellings',
  'odd-format': 'Odd formats',
  'suspicious-characters': 'Suspicious characters',
};

export function qualityNotices({ profile }: Report): Notice[] {
  const alarms = alarmsOf(profile);
  return Object.entries(TITLES).flatMap(([code, title]): Notice[] => {
    const kind = alarms.filter((alarm) => alarm.code === code);
    if (kind.length === 0) return [];
    const shown = kind
      .slice(0, MOST_OF_A_KIND)
      .map(({ message }) => [cellText(visible(message), 600), ' ']);
    const more = kind.length - shown.length;
    const link = html`<a href="#quality">${more > 0 ? `${formatCount(more)} more` : 'Details'}</a>`;
    return [{ level: 'check', title, text: [shown, link] }];
  });
}
