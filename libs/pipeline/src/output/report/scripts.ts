// The report's scripts. They are the same in every report, so a policy can allow them by their hashes.
import { createHash } from 'node:crypto';
import { embeddedText } from '../embedded-text.js';

/** Each comes after those that it imports. They end up in one scope, so no two may declare one name. */
const CHART_MODULES = [
  embeddedText('./script/axes.js', import.meta.url),
  embeddedText('./script/elements.js', import.meta.url),
  embeddedText('./script/zoom.js', import.meta.url),
  embeddedText('./script/tip.js', import.meta.url),
  embeddedText('./script/pointer.js', import.meta.url),
  embeddedText('./script/keyboard.js', import.meta.url),
  embeddedText('./script/charts.js', import.meta.url),
];
const LINKS_MODULE = embeddedText('./script/explore-links.js', import.meta.url);

/** Of every script that a stored report may have. A test fails until a changed script's hash is added. */
const STORED_HASHES = [
  'sfd2ZaGxE3rqKPRJ3tR4HSK8PmExh/9dF5B2HZvY3Pg=',
  'hCpDg/8GGBpoTbpJ/iSsj0n1QrYvT7eBC5+nSDe6hgA=',
  'm5yTg1RNHAXD0w3fJ5+isfJzp44Hh82URpm/nN367Vo=',
];

/** Without imports, exports, comments and indentation. */
function scriptOf(modules: string[]): string {
  const leftOut = /^ *(\/\/.*\n|\/\* global .*\n|import .*\n|export |\n)?/gm;
  return `'use strict';\n${modules.join('').replace(leftOut, '')}`;
}

const made: { chart?: string; links?: string } = {};
export const chartScript = (): string => (made.chart ??= scriptOf(CHART_MODULES));
export const linksScript = (): string => (made.links ??= scriptOf([LINKS_MODULE]));

const directiveFor = (hashes: string[]): string =>
  `script-src ${hashes.map((hash) => `'sha256-${hash}'`).join(' ') || "'none'"}`;

/** The directive of a content security policy that allows these scripts. */
export function scriptPolicy(scripts: string[]): string {
  return directiveFor(
    scripts.map((script) => createHash('sha256').update(script).digest('base64')),
  );
}

/** The directive that allows the scripts of any stored report, and no other. */
export const chartScriptPolicy = (): string => directiveFor(STORED_HASHES);
