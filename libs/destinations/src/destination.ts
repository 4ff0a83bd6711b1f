// What every kind of destination has in common.
import type { ZodType } from 'zod';

/** A message in words. Only `url` is markup of ours; the rest may quote users' text. */
export interface Wording {
  title: string;
  paragraphs: { lines: string[]; url?: string }[];
}

export interface Message {
  /** The same in every attempt. */
  id: string;
  /** For a program. */
  data: object;
  /** For a person. */
  wording: Wording;
}

/** Sends a message to one address. No error that it throws holds the address or a password. */
export type Send = (message: Message, stopped: AbortSignal) => Promise<void>;

/** The destination works, but will never take this message. Any other error may pass. */
export class LastingError extends Error {
  override readonly name = 'LastingError';
}

/** The settings that all addresses share. */
export interface SharedSettings {
  webhookSecret?: string;
  smtp?: string;
  emailFrom?: string;
}

export interface Destination {
  /** Of the setting that lists its addresses. */
  description: string;
  address: ZodType<string, string>;
  /** What is wrong with the settings, and the remedy. */
  problemWith?(settings: SharedSettings): string | undefined;
  /** `recipientId` is a digest of the address, and no secret. */
  open(address: string, settings: SharedSettings, recipientId: string): Send;
}
