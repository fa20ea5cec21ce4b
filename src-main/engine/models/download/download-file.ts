import { createHash, type Hash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Network, Response } from "../../network/open-network.ts";
import { retryAfterMs } from "../../network/retry-after.ts";

const MAX_REDIRECTS = 8;
/** Long enough for a laptop to wake, or to change networks. */
const PATIENCE_MS = 60_000;
const LONGEST_PAUSE_MS = 8000;
const LONGEST_ASKED_PAUSE_MS = 300_000;
const FIRST_PAUSE_MS = 300;
const SILENCE_MS = 60_000;

export interface FileDownload {
  /** Tried in order, while the server says that it has no such file. */
  urls: string[];
  target: string;
  bytes?: number;
  sha256?: string;
  signal?: AbortSignal;
  /** How long tries that bring nothing are kept up. */
  patienceMs?: number;
  /** Given the bytes of this file that are on disk. */
  onProgress?: (bytes: number) => void;
}

/** A fault that another try may not meet. */
class Interruption extends Error {
  pauseMs = 0;
}

/** The partial file as far as it has been hashed, so that another try need not read it again. */
interface Received {
  size: number;
  hash: Hash;
}

export function partialFile(target: string): string {
  return `${target}.part`;
}

export function sizeOf(file: string): number {
  return fs.statSync(file, { throwIfNoEntry: false })?.size ?? 0;
}

/** Follows redirects by hand, because the hub announces a file's hash on the redirect and not on the file. */
async function request(
  network: Network,
  url: string,
  from: number,
  signal: AbortSignal,
): Promise<[Response, string | undefined]> {
  const headers = { "accept-encoding": "identity", ...(from > 0 && { range: `bytes=${from}-` }) };
  let announced: string | undefined;
  for (let hops = 0, next = url; hops <= MAX_REDIRECTS; hops++) {
    const response = await network.get(next, headers, signal).catch((cause: Error) => {
      throw cause instanceof FootnoteError ? cause : new Interruption(`it ${cause.message}`, { cause });
    });
    announced ??= response.headers.get("x-linked-etag")?.match(/\b[0-9a-f]{64}\b/)?.[0];
    const location = response.headers.get("location");
    if (response.status < 300 || response.status >= 400 || !location) return [response, announced];
    await response.body?.cancel();
    next = new URL(location, next).href;
  }
  throw new Interruption("it redirects without end");
}

async function requestFirst(
  network: Network,
  urls: string[],
  from: number,
  signal: AbortSignal,
): ReturnType<typeof request> {
  for (const url of urls) {
    const [response, announced] = await request(network, url, from, signal);
    const { status } = response;
    if (response.ok || status === 416) return [response, announced];
    await response.body?.cancel();
    if (status === 429 || status >= 500)
      throw Object.assign(new Interruption(`it answered ${status}`), {
        pauseMs: retryAfterMs(response.headers.get("retry-after")),
      });
    if (status !== 404) break;
  }
  throw new FootnoteError("network", "The download site does not offer this model now. Choose another, or try later.");
}

async function readReceived(file: string, signal?: AbortSignal): Promise<Received> {
  const received = { size: 0, hash: createHash("sha256") };
  for await (const chunk of sizeOf(file) > 0 ? fs.createReadStream(file, { signal, highWaterMark: 1 << 20 }) : []) {
    received.hash.update(chunk);
    received.size += chunk.length;
  }
  return received;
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
async function complete(download: FileDownload, network: Network, received: Received): Promise<boolean> {
  const { urls, target, bytes, sha256, signal, onProgress } = download;
  const partial = partialFile(target);
  const silence = new AbortController();
  const watchdog = setTimeout(() => silence.abort(), SILENCE_MS);
  try {
    const stop = AbortSignal.any(signal ? [signal, silence.signal] : [silence.signal]);
    const [response, announced] = await requestFirst(network, urls, received.size, stop);
    const wanted = sha256 ?? announced;
    if (response.status === 416) {
      await response.body?.cancel();
      return received.hash.digest("hex") === wanted;
    }
    if (response.status !== 206) Object.assign(received, { size: 0, hash: createHash("sha256") });
    // Writes go to their own offsets, so two processes that fetch one file at once do it no harm.
    const file = await fs.promises.open(partial, fs.constants.O_WRONLY | fs.constants.O_CREAT);
    try {
      for await (const chunk of chunksOf(response)) {
        watchdog.refresh();
        if (bytes !== undefined && received.size + chunk.length > bytes) return false;
        await writeAt(file, chunk, received.size);
        received.size += chunk.length;
        received.hash.update(chunk);
        onProgress?.(received.size);
      }
      if (bytes !== undefined && received.size < bytes) throw new Interruption("it sent only a part of the file");
      await file.truncate(received.size);
      await file.sync();
    } finally {
      await file.close();
    }
    return wanted === undefined || received.hash.digest("hex") === wanted;
  } finally {
    clearTimeout(watchdog);
  }
}

async function keepTrying(download: FileDownload, network: Network): Promise<void> {
  const { target, urls, signal, patienceMs = PATIENCE_MS } = download;
  const partial = partialFile(target);
  const received = await readReceived(partial, signal);
  for (let fruitless = 0, furthest = received.size, lastGain = Date.now(); ; ) {
    try {
      if (await complete(download, network, received)) return await fs.promises.rename(partial, target);
      await fs.promises.rm(partial, { force: true });
      throw new FootnoteError("damaged", "The download did not match its checksum and was deleted. Download it again.");
    } catch (error) {
      signal?.throwIfAborted();
      // Another process has finished it.
      if (fs.existsSync(target)) return;
      if (!(error instanceof Interruption)) throw error;
      if (received.size > furthest) [fruitless, furthest, lastGain] = [0, received.size, Date.now()];
      const hasTriedLong = fruitless > 1 && Date.now() - lastGain > patienceMs;
      if (hasTriedLong || error.pauseMs > LONGEST_ASKED_PAUSE_MS) {
        const message = `The download from ${new URL(urls[0] ?? "").host} stopped: ${error.message}.`;
        throw new FootnoteError("network", `${message} Check the connection and try again; it will resume.`);
      }
      const pause = Math.min(LONGEST_PAUSE_MS, FIRST_PAUSE_MS * 2 ** fruitless++);
      await sleep(Math.max(error.pauseMs, pause), undefined, { signal });
    }
  }
}

/** Resumes what an earlier call left. `target` appears only when it is whole and checked. No token is ever sent. */
export async function downloadFile(download: FileDownload): Promise<void> {
  await fs.promises.mkdir(path.dirname(download.target), { recursive: true });
  const network = await (await import("../../network/open-network.ts")).openNetwork();
  await keepTrying(download, network).finally(network.close);
}
