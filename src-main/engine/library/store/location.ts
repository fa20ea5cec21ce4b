import fs from "node:fs/promises";
import path from "node:path";
import type { Connection } from "@lancedb/lancedb";
import { FootnoteError } from "../../../../src-shared/errors.ts";
import type { Lance } from "./lance.ts";

const S3_ADDRESS = /^s3:\/\/[a-z0-9][a-z0-9.-]+(\/[\w./-]*)?$/;
const INDEX_CACHE_BYTES = 1024n * 1024n * 1024n;
const METADATA_CACHE_BYTES = 32n * 1024n * 1024n;

/** Every setting is given outright. Left to itself, the S3 client would look for keys on the network. */
export function s3Options(storage: string, env: NodeJS.ProcessEnv = process.env): Record<string, string> {
  if (!S3_ADDRESS.test(storage)) {
    throw new FootnoteError("invalid", "Give the storage as s3://bucket or s3://bucket/folder.");
  }
  const { AWS_ACCESS_KEY_ID: keyId, AWS_SECRET_ACCESS_KEY: secret, AWS_SESSION_TOKEN: token } = env;
  const region = env.AWS_REGION || env.AWS_DEFAULT_REGION;
  const endpoint = env.AWS_ENDPOINT_URL || env.AWS_ENDPOINT;
  if (!keyId || !secret || !region) {
    const names =
      "AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY and AWS_REGION (and AWS_ENDPOINT_URL, unless it is Amazon's)";
    throw new FootnoteError("invalid", `S3 storage needs its keys. Set ${names}, then start Footnote again.`);
  }
  return {
    aws_access_key_id: keyId,
    aws_secret_access_key: secret,
    aws_region: region,
    ...(token && { aws_session_token: token }),
    ...(endpoint && { aws_endpoint: endpoint, allow_http: String(endpoint.startsWith("http:")) }),
    client_max_retries: "2",
    client_retry_timeout: "15",
  };
}

/** Where one index lives: in the library's folder, or under its S3 address. */
export class IndexLocation {
  readonly #storage: string | undefined;
  readonly #uri: string;

  constructor(libraryFolder: string, storage: string | undefined, indexName: string) {
    this.#storage = storage;
    const name = `index-${indexName}`;
    this.#uri = storage ? `${storage.replace(/\/+$/, "")}/${name}` : path.join(libraryFolder, name);
  }

  connect(lance: Lance): Promise<Connection> {
    const session = new lance.Session(INDEX_CACHE_BYTES, METADATA_CACHE_BYTES);
    return lance.connect(this.#uri, { session, storageOptions: this.#storage ? s3Options(this.#storage) : {} });
  }

  async erase(loadLance: () => Promise<Lance>): Promise<void> {
    if (!this.#storage) return fs.rm(this.#uri, { recursive: true, force: true, maxRetries: 5 });
    const connection = await this.connect(await loadLance());
    try {
      for (const table of await connection.tableNames()) await connection.dropTable(table);
    } finally {
      connection.close();
    }
  }
}
