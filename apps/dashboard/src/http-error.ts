/** A refusal that is the caller's to mend. Every error leaves the server in this shape. */
export class HttpError extends Error {
  constructor(
    readonly status: number,
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}
