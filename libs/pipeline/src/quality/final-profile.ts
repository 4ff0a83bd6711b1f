import type { FileSettings } from '@csvmill/settings';
import type { Profile } from '../profile/profile.js';
import { charactersOfFile } from './characters.js';
import { redactProfile } from './redact/redact-profile.js';

/** The profile as people get to see it, once every column has been inspected. */
export function finalProfile(found: Profile, { redact }: Pick<FileSettings, 'redact'>): Profile {
  const { columns, ...table } = found;
  const profile = { ...table, characters: charactersOfFile(found), columns };
  return redact ? redactProfile(profile) : profile;
}
