import { Failure } from "./contract/failure.ts";
import { type CallName, type Client, contract } from "./contract/index.ts";
import { FootnoteError, fromFailure } from "./errors.ts";

export interface HttpClientOptions {
  /** Where Footnote listens: `http://127.0.0.1:4817`. */
  url: string;
  token: string;
  fetch?: (url: string, init: RequestInit) => Promise<Response>;
}

function failureIn(body: unknown, otherwise: string): FootnoteError {
  const failure = Failure.safeParse((body as { error?: unknown } | undefined)?.error);
  return failure.success ? fromFailure(failure.data) : new FootnoteError("network", otherwise);
}

/** Passes events on, and returns the data of `done`. */
async function readEvents(response: Response, onEvent: (event: never) => void): Promise<unknown> {
  const reader = response.body?.getReader();
  const decoder = new TextDecoder();
  let unfinished = "";
  for (let chunk = await reader?.read(); chunk?.value; chunk = await reader?.read()) {
    const events = (unfinished + decoder.decode(chunk.value, { stream: true })).split("\n\n");
    unfinished = events.pop() ?? "";
    for (const event of events) {
      const [, type, json] = event.match(/^event: (.+)\ndata: (.+)$/) ?? [];
      if (!json) continue;
      const data = JSON.parse(json);
      if (type === "done") return data;
      if (type === "error") throw failureIn(data, "The stream failed. Try again.");
      onEvent({ ...data, type } as never);
    }
  }
  throw new FootnoteError("network", "The connection to Footnote broke off. Check that it is running, and try again.");
}

function toRequest(name: CallName, input: object): { method: string; target: string; body?: string } {
  const [method = "", route = ""] = contract[name].route.split(" ");
  if (method !== "GET") return { method, target: route, body: JSON.stringify(input) };
  const query = new URLSearchParams(Object.entries(input).filter(([, value]) => value !== undefined)).toString();
  return { method, target: query ? `${route}?${query}` : route };
}

/** The engine behind Footnote's local API. It runs wherever there is `fetch`. */
export function createHttpClient({ url, token, fetch: send = fetch }: HttpClientOptions): Client {
  return {
    async call(name, input, { signal, onEvent = () => {} } = {}) {
      const { method, target, body } = toRequest(name, input);
      const headers = {
        authorization: `Bearer ${token}`,
        "content-type": "application/json",
        // A stream's heartbeats keep a long call from timing out, even if nobody listens to its events.
        accept: contract[name].events ? "text/event-stream" : "application/json",
      };
      try {
        const response = await send(url.replace(/\/+$/, "") + target, { method, headers, body, signal });
        if (!response.ok) {
          const reply = await response.json().catch(() => undefined);
          throw failureIn(reply, `${url} replied with status ${response.status}. Check that it is Footnote's address.`);
        }
        const isStream = response.headers.get("content-type")?.startsWith("text/event-stream");
        return (await (isStream ? readEvents(response, onEvent) : response.json())) as never;
      } catch (error) {
        if (signal?.aborted) throw new FootnoteError("cancelled", "Stopped.");
        if (error instanceof FootnoteError) throw error;
        throw new FootnoteError("network", `Footnote does not answer at ${url}. Check that it is running.`, {
          cause: error,
        });
      }
    },
  };
}
