/** The user declined or cancelled. The process exits with `status` and says nothing. */
export class Stopped extends Error {
  constructor(readonly status: number) {
    super('stopped');
  }
}
