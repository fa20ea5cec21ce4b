import type { ServerResponse } from "node:http";
import { finished } from "node:stream";
import { type ErrorCode, toFailure } from "../../src-shared/errors.ts";

const DRAIN_MS = 10_000;

export const STATUS_OF: Record<ErrorCode, number> = {
  invalid: 400,
  unauthorized: 401,
  forbidden: 403,
  "not-found": 404,
  conflict: 409,
  "newer-data": 409,
  "too-large": 413,
  unsupported: 415,
  locked: 422,
  damaged: 422,
  empty: 422,
  unreadable: 422,
  placeholder: 422,
  busy: 429,
  crashed: 500,
  internal: 500,
  network: 502,
  model: 503,
  cancelled: 503,
  timeout: 504,
  "disk-full": 507,
};

export function sendBody(response: ServerResponse, status: number, type: string, body: string | Buffer): void {
  response.writeHead(status, { "content-type": type, "content-length": Buffer.byteLength(body) });
  const { req: request } = response;
  if (request.complete || (!request.headers["content-length"] && !request.headers["transfer-encoding"])) {
    response.end(body);
    return;
  }
  // Ending may close the connection, and a client that is still sending would get a broken pipe and never read this.
  response.write(body);
  const patience = setTimeout(() => response.end(), DRAIN_MS).unref();
  finished(request.resume(), () => {
    clearTimeout(patience);
    response.end();
  });
}

export function sendJson(response: ServerResponse, status: number, value: unknown): void {
  sendBody(response, status, "application/json; charset=utf-8", JSON.stringify(value));
}

export function sendFailure(response: ServerResponse, error: unknown, status?: number): void {
  if (response.headersSent) {
    response.end();
    return;
  }
  const failure = toFailure(error);
  if (failure.code === "busy") response.setHeader("retry-after", "1");
  if (failure.code === "unauthorized") response.setHeader("www-authenticate", "Bearer");
  sendJson(response, status ?? STATUS_OF[failure.code], { error: failure });
}
