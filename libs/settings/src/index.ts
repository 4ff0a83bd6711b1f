export { analysisSettings } from './analysis.js';
export { checkSettings, loadSettings } from './load-settings.js';
export { readingSettings } from './reading.js';
export { fileSettings } from './schema.js';
export type { FileSettings, SettingName, Settings, SettingsInput } from './schema.js';
export { serviceSettings } from './service.js';
export { matchesPattern, settingsFor } from './settings-for.js';
export { fromText, textFormOf } from './text-form.js';
export { UsageError } from './usage-error.js';
