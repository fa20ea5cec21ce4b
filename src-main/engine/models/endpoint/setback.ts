import { retryAfterMs } from "../../network/retry-after.ts";

/** A fault that another try may not meet. Its message goes on from the server's name. */
export class Setback extends Error {
  readonly pauseMs: number;

  constructor(message: string, headers?: Headers) {
    super(message);
    this.pauseMs = retryAfterMs(headers?.get("retry-after"));
  }
}
