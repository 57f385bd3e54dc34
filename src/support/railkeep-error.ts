/**
 * The base of every error that Railkeep throws. Tell errors apart by class or by `code`: both are
 * stable, while the wording of a message may improve.
 */
export abstract class RailkeepError extends Error {
  /** A stable identifier, such as `E_RECORD_NOT_FOUND`. */
  abstract readonly code: string;

  /** The HTTP status of a request that ends with this error. */
  readonly status: number = 500;

  constructor(message: string, options?: ErrorOptions) {
    super(message, options);
    this.name = new.target.name;
  }
}
