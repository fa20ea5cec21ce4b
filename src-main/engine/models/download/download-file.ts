import { createHash, type Hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FootnoteError } from "../../../../src-shared/errors.ts";

const MAX_REDIRECTS = 8;
const MAX_FRUITLESS_TRIES = 3;
const FIRST_PAUSE_MS = 300;
const SILENCE_MS = 60_000;

export interface FileDownload {
  /** Tried in order, while the server says that it has no such file. */
  urls: string[];
  target: string;
  bytes?: number;
  sha256?: string;
  signal?: AbortSignal;
  /** Given the bytes of this file that are on disk. */
  onProgress?: (bytes: number) => void;
}

/** A fault that another try may not meet. */
class Interruption extends Error {}

export function partialFile(target: string): string {
  return `${target}.part`;
}

export function sizeOf(file: string): number {
  return fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

/** Follows redirects by hand, because the hub announces a file's hash on the redirect and not on the file. */
async function request(url: string, from: number, signal: AbortSignal): Promise<[Response, string | undefined]> {
  const headers = { "accept-encoding": "identity", ...(from > 0 && { range: `bytes=${from}-` }) };
  let announced: string | undefined;
  for (let hops = 0, next = url; hops <= MAX_REDIRECTS; hops++) {
    const response = await fetch(next, { headers, signal, redirect: "manual" }).catch((cause: unknown) => {
      throw new Interruption("it could not be reached", { cause });
    });
    announced ??= response.headers.get("x-linked-etag")?.match(/\b[0-9a-f]{64}\b/)?.[0];
    const location = response.headers.get("location");
    if (response.status < 300 || response.status >= 400 || !location) return [response, announced];
    await response.body?.cancel();
    next = new URL(location, next).href;
  }
  throw new Interruption("it redirects without end");
}

async function requestFirst(urls: string[], from: number, signal: AbortSignal): ReturnType<typeof request> {
  for (const url of urls) {
    const [response, announced] = await request(url, from, signal);
    const { status } = response;
    if (response.ok || status === 416) return [response, announced];
    await response.body?.cancel();
    if (status === 429 || status >= 500) throw new Interruption(`it answered ${status}`);
    if (status !== 404) break;
  }
  throw new FootnoteError("network", "The download site does not offer this model now. Choose another, or try later.");
}

async function hashOf(file: string, signal?: AbortSignal): Promise<Hash> {
  const hash = createHash("sha256");
  for await (const chunk of fs.createReadStream(file, { signal, highWaterMark: 1 << 20 })) hash.update(chunk);
  return hash;
}

async function* chunksOf(response: Response): AsyncGenerator<Uint8Array> {
  try {
    yield* response.body ?? [];
  } catch (cause) {
    throw new Interruption("the connection broke", { cause });
  }
}

async function writeAt(file: fs.promises.FileHandle, chunk: Uint8Array, position: number): Promise<void> {
  for (let done = 0; done < chunk.length; ) {
    done += (await file.write(chunk, done, chunk.length - done, position + done)).bytesWritten;
  }
}

/** Brings the partial file to its end, and says whether it is the right one. */
async function complete({ urls, target, bytes, sha256, signal, onProgress }: FileDownload): Promise<boolean> {
  const partial = partialFile(target);
  let size = sizeOf(partial);
  let hash = size > 0 ? await hashOf(partial, signal) : createHash("sha256");
  const silence = new AbortController();
  const watchdog = setTimeout(() => silence.abort(), SILENCE_MS);
  try {
    const stop = AbortSignal.any(signal ? [signal, silence.signal] : [silence.signal]);
    const [response, announced] = await requestFirst(urls, size, stop);
    const wanted = sha256 ?? announced;
    if (response.status === 416) {
      await response.body?.cancel();
      return hash.digest("hex") === wanted;
    }
    if (response.status !== 206) [size, hash] = [0, createHash("sha256")];
    // Writes go to their own offsets, so two processes that fetch one file at once do it no harm.
    const file = await fs.promises.open(partial, fs.constants.O_WRONLY | fs.constants.O_CREAT);
    try {
      for await (const chunk of chunksOf(response)) {
        watchdog.refresh();
        if (bytes !== undefined && size + chunk.length > bytes) return false;
        await writeAt(file, chunk, size);
        size += chunk.length;
        hash.update(chunk);
        onProgress?.(size);
      }
      if (bytes !== undefined && size < bytes) throw new Interruption("it sent only a part of the file");
      await file.truncate(size);
      await file.sync();
    } finally {
      await file.close();
    }
    return wanted === undefined || hash.digest("hex") === wanted;
  } finally {
    clearTimeout(watchdog);
  }
}

/** Resumes what an earlier call left. `target` appears only when it is whole and checked. No token is ever sent. */
export async function downloadFile(download: FileDownload): Promise<void> {
  const { target, urls, signal } = download;
  const partial = partialFile(target);
  await fs.promises.mkdir(path.dirname(target), { recursive: true });
  for (let fruitless = 0, furthest = sizeOf(partial); ; ) {
    try {
      if (await complete(download)) return await fs.promises.rename(partial, target);
      await fs.promises.rm(partial, { force: true });
      throw new FootnoteError("damaged", "The download did not match its checksum and was deleted. Download it again.");
    } catch (error) {
      signal?.throwIfAborted();
      // Another process has finished it.
      if (fs.existsSync(target)) return;
      if (!(error instanceof Interruption)) throw error;
      fruitless = sizeOf(partial) > furthest ? 0 : fruitless + 1;
      furthest = Math.max(furthest, sizeOf(partial));
      if (fruitless === MAX_FRUITLESS_TRIES) {
        const message = `The download from ${new URL(urls[0] ?? "").host} stopped: ${error.message}.`;
        throw new FootnoteError("network", `${message} Check the connection and try again; it will resume.`);
      }
      await sleep(FIRST_PAUSE_MS * 2 ** fruitless, undefined, { signal });
    }
  }
}
