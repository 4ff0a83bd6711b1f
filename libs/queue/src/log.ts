type Write = (details: object, message: string) => void;

/** The part of a pino logger that the service uses. */
export interface Log {
  debug: Write;
  info: Write;
  warn: Write;
  error: Write;
}

/** Only messages are logged: an ioredis error carries its command, which may hold the password. */
export function messageOf(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  return error.message || ((error as NodeJS.ErrnoException).code ?? error.name);
}
