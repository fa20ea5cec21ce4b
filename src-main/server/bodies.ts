import type { IncomingMessage } from "node:http";
import { FootnoteError } from "../../src-shared/errors.ts";
import { inMegabytes } from "./limits.ts";

export type JsonObject = Record<string, unknown>;

/** Refuses as soon as it knows. The rest is read and dropped, since many clients hear no reply while they send. */
function readBody(request: IncomingMessage, maxBytes: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    let chunks: Buffer[] = [];
    let bytes = 0;
    const refuse = (): void => {
      chunks = [];
      request.off("data", keep).resume();
      reject(new FootnoteError("too-large", `The request is over ${inMegabytes(maxBytes)}. Send less at a time.`));
    };
    const keep = (chunk: Buffer): void => {
      bytes += chunk.length;
      if (bytes > maxBytes) refuse();
      else chunks.push(chunk);
    };
    const cutOff = (): void => reject(new FootnoteError("cancelled", "The request was cut off."));
    if (request.destroyed) cutOff();
    else if (Number(request.headers["content-length"]) > maxBytes) refuse();
    else
      request
        .on("data", keep)
        .on("end", () => resolve(Buffer.concat(chunks)))
        .on("close", cutOff);
  });
}

function parseJson(text: string, what: string): unknown {
  try {
    return JSON.parse(text);
  } catch (error) {
    throw new FootnoteError("invalid", `${what} is not JSON. Correct it and send it again.`, { cause: error });
  }
}

/** An empty body stands for `{}`. */
export async function readJson(request: IncomingMessage, maxBytes: number): Promise<unknown> {
  const text = new TextDecoder().decode(await readBody(request, maxBytes));
  return parseJson(text.trim() || "{}", "The body");
}

export async function readJsonObject(request: IncomingMessage, maxBytes: number): Promise<JsonObject> {
  const value = await readJson(request, maxBytes);
  if (typeof value === "object" && value !== null && !Array.isArray(value)) return value as JsonObject;
  throw new FootnoteError("invalid", "The body must be a JSON object.");
}

/** The input of `files.upload`, from JSON or from a form with a `file`. */
export async function readUpload(request: IncomingMessage, maxBytes: number): Promise<JsonObject> {
  const type = request.headers["content-type"] ?? "";
  if (!/^multipart\/form-data/i.test(type)) return readJsonObject(request, maxBytes);
  const body = new Response((await readBody(request, maxBytes)) as Buffer<ArrayBuffer>, {
    headers: { "content-type": type },
  });
  const form = await body.formData().catch(() => undefined);
  const file = form?.get("file");
  if (!form || !file || typeof file === "string") {
    throw new FootnoteError("invalid", "The form holds no file. Send it in a field named `file`.");
  }
  const metadata = form.get("metadata");
  return {
    ...(form.has("library") && { library: form.get("library") }),
    name: form.get("name") ?? file.name,
    base64: Buffer.from(await file.arrayBuffer()).toString("base64"),
    tags: form.has("tags") ? form.getAll("tags") : undefined,
    metadata: typeof metadata === "string" ? parseJson(metadata, "`metadata`") : undefined,
  };
}
