// What `import … from 'csvmill'` gives. Every name here is a promise to users.
export { InputError } from '@csvmill/pipeline';
export type { ColumnProfile, Profile, Warning } from '@csvmill/pipeline';
export { UsageError, type SettingsInput } from '@csvmill/settings';
