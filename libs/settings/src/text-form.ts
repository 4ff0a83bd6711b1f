// Flags and environment variables are text. A setting's name and type say how it is spelled there,
// so a new setting needs nothing but its entry in the schema.
import { z } from 'zod';
import { settingsSchema, type SettingName } from './schema.js';

export interface TextForm {
  flag: string;
  variable: string;
  kind: 'boolean' | 'number' | 'list' | 'pairs' | 'text';
  description: string;
  choices?: string[];
}

function unwrap(field: z.core.$ZodType): z.core.$ZodType {
  const wrapped = field instanceof z.ZodDefault || field instanceof z.ZodOptional;
  return wrapped ? unwrap(field.unwrap()) : field;
}

function kindOf(field: z.core.$ZodType): TextForm['kind'] {
  if (field instanceof z.ZodBoolean) return 'boolean';
  if (field instanceof z.ZodNumber) return 'number';
  if (field instanceof z.ZodArray) return 'list';
  return field instanceof z.ZodRecord ? 'pairs' : 'text';
}

export function textFormOf(name: SettingName): TextForm {
  const field = settingsSchema.shape[name];
  const inner = unwrap(field);
  const words = name.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
  return {
    flag: `--${words}`,
    variable: `CSVMILL_${words.replaceAll('-', '_').toUpperCase()}`,
    kind: kindOf(inner),
    description: field.description ?? '',
    choices: inner instanceof z.ZodEnum ? inner.options.map(String) : undefined,
  };
}

/** Items are separated by commas; `\,` is a comma inside an item. */
function splitList(text: string): string[] {
  return text.split(/(?<!\\),/).map((item) => item.replaceAll('\\,', ','));
}

function splitPair(item: string): [string, string] {
  const at = item.lastIndexOf('=');
  return at < 0 ? [item, ''] : [item.slice(0, at), item.slice(at + 1)];
}

/** Turns text into the setting's type. What does not fit stays text, for the schema to refuse. */
export function fromText(name: SettingName, text: string): unknown {
  switch (textFormOf(name).kind) {
    case 'boolean':
      return /^(true|yes|on|1)$/i.test(text) || (/^(false|no|off|0)$/i.test(text) ? false : text);
    case 'number':
      return text.trim() === '' || Number.isNaN(Number(text)) ? text : Number(text);
    case 'list':
      return splitList(text);
    case 'pairs':
      return Object.fromEntries(splitList(text).map(splitPair));
    case 'text':
      return text;
  }
}
