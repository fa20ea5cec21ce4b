import type { Endpoint } from "../../../../src-shared/contract/models.ts";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import { missingKeyRemedy } from "./environment-key.ts";

const MAX_QUOTED_LENGTH = 300;

/** What a server says in refusing, short and without the key. A web page says nothing of use. */
export async function complaintIn(response: Response, key?: string): Promise<string> {
  const body = (await response.text().catch(() => "")).trim();
  const inJson = body
    .match(/"(?:message|error|detail)"\s*:\s*"((?:[^"\\]|\\.)*)"/)?.[1]
    ?.replace(/\\(["\\/])/g, "$1")
    .replace(/\\[nrt]/g, " ");
  const said = inJson ?? (body && !body.startsWith("<") ? body : response.statusText);
  return (key ? said.replaceAll(key, "…") : said).replace(/\s+/g, " ").slice(0, MAX_QUOTED_LENGTH);
}

export function refusal(status: number, complaint: string, { url, model }: Endpoint, key?: string): FootnoteError {
  const { host } = new URL(url);
  const advise = (message: string): FootnoteError => new FootnoteError("model", message);
  if (status === 401 || status === 403)
    return advise(
      key
        ? `${host} did not accept the key. Enter it again in Settings.`
        : `${host} asks for a key. ${missingKeyRemedy(url)}`,
    );
  if (status === 404) return advise(`${host} has no model named ${model} at that address. Check both in Settings.`);
  if (status < 400) return advise(`${host} redirects to another address. Enter that one in Settings, if you trust it.`);
  return advise(`${host} refused the request (${status}: ${complaint}). Check the server and its model.`);
}
