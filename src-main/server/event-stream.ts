import { toFailure } from "../../src-shared/errors.ts";
import type { RouteContext } from "./route.ts";

/** A failure that comes this soon, before any event, still gets its own HTTP status. */
const OPEN_AFTER_MS = 500;
const MAX_UNREAD_BYTES = 16 * 1024 * 1024;

/** A string goes out as it is, and anything else as JSON. */
export type SendEvent = (data: object | string, name?: string) => void;

/** JSON allows U+2028 and U+2029 in a string, and some clients take them for the end of a line. */
function onOneLine(data: object): string {
  return JSON.stringify(data).replaceAll("\u2028", "\\u2028").replaceAll("\u2029", "\\u2029");
}

/** Replies with server-sent events, and with heartbeats while `work` is silent. A failure is the last event. */
export async function streamEvents(
  { response, limits, signal }: RouteContext,
  work: (send: SendEvent) => Promise<void>,
): Promise<void> {
  const write = (text: string): void => {
    if (response.writableEnded) return;
    if (!response.headersSent) response.writeHead(200, { "content-type": "text/event-stream; charset=utf-8" });
    if (response.writableLength > MAX_UNREAD_BYTES) response.destroy();
    else response.write(text);
  };
  const send: SendEvent = (data, name) =>
    write(`${name ? `event: ${name}\n` : ""}data: ${typeof data === "string" ? data : onOneLine(data)}\n\n`);
  const beat = (): void => write(": heartbeat\n\n");
  const opening = setTimeout(() => response.headersSent || beat(), OPEN_AFTER_MS);
  const heartbeat = setInterval(beat, limits.heartbeatMs);
  try {
    await work(send);
  } catch (error) {
    if (!response.headersSent) throw error;
    send({ error: toFailure(signal.aborted ? signal.reason : error) }, "error");
  } finally {
    clearTimeout(opening);
    clearInterval(heartbeat);
  }
  response.end();
}
