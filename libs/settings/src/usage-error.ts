/** The command or its settings are wrong, whatever the files hold: exit code 2. */
export class UsageError extends Error {
  override readonly name = 'UsageError';
}
