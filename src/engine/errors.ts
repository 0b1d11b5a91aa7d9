/** A failure whose message is one line, fit to show to the user as it is. */
export class UserError extends Error {}

/** A command line that makes no sense; the process exits 2. */
export class UsageError extends UserError {}

/** A refusal from the file system, with its errno name. */
export class FileError extends UserError {
  constructor(
    readonly code: string,
    message: string,
  ) {
    super(message);
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
