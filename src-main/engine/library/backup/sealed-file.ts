import { createCipheriv, createDecipheriv, randomBytes, scrypt } from "node:crypto";
import fs, { type FileHandle } from "node:fs/promises";
import { FootnoteError } from "../../../../src-shared/errors.ts";

/*
 * A header (the magic, a format byte, whether there is a passphrase, a salt), then chunks sealed with AES-256-GCM.
 * A chunk's nonce holds its number and whether it is the last, and the header is authenticated with each, so nothing
 * can be changed, reordered or cut off unnoticed. Without a passphrase the key follows from the salt alone: that
 * hides nothing, and still shows damage.
 */
const MAGIC = Buffer.from("FOOTNOTE BACKUP\n");
const FORMAT = 1;
const SALT_BYTES = 16;
const HEADER_BYTES = MAGIC.length + 2 + SALT_BYTES;
const CHUNK_BYTES = 1024 * 1024;
const TAG_BYTES = 16;
const SCRYPT_COST = 2 ** 17;

export function damagedBackup(): FootnoteError {
  return new FootnoteError("damaged", "This backup is damaged or incomplete. Try another copy of it.");
}

export async function isBackup(file: string): Promise<boolean> {
  const handle = await fs.open(file);
  const { buffer } = await handle.read(Buffer.alloc(MAGIC.length), 0, MAGIC.length, 0).finally(() => handle.close());
  return buffer.equals(MAGIC);
}

function deriveKey(header: Buffer, passphrase: string | undefined): Promise<Buffer> {
  const options = { N: passphrase ? SCRYPT_COST : 2, maxmem: 256 * 1024 * 1024 };
  return new Promise((resolve, reject) =>
    scrypt(passphrase?.normalize("NFKC") ?? "", header, 32, options, (error, key) =>
      error ? reject(error) : resolve(key),
    ),
  );
}

function nonceFor(chunk: number, isLast: boolean): Buffer {
  const nonce = Buffer.alloc(12);
  nonce.writeUIntBE(chunk, 0, 6);
  nonce[11] = Number(isLast);
  return nonce;
}

export async function* seal(plain: AsyncIterable<Buffer>, passphrase: string | undefined): AsyncGenerator<Buffer> {
  const header = Buffer.concat([MAGIC, Buffer.of(FORMAT, passphrase ? 1 : 0), randomBytes(SALT_BYTES)]);
  const key = await deriveKey(header, passphrase);
  let chunks = 0;
  const sealChunk = (bytes: Buffer, isLast: boolean): Buffer => {
    const cipher = createCipheriv("aes-256-gcm", key, nonceFor(chunks++, isLast)).setAAD(header);
    return Buffer.concat([cipher.update(bytes), cipher.final(), cipher.getAuthTag()]);
  };
  yield header;
  let held = Buffer.alloc(0);
  for await (const bytes of plain) {
    held = Buffer.concat([held, bytes]);
    for (; held.length > CHUNK_BYTES; held = held.subarray(CHUNK_BYTES))
      yield sealChunk(held.subarray(0, CHUNK_BYTES), false);
  }
  yield sealChunk(held, true);
}

/** Yields only what has been authenticated. */
export async function* unseal(
  file: FileHandle,
  passphrase: string | undefined,
  onProgress: (done: number, total: number) => void,
): AsyncGenerator<Buffer> {
  const { size } = await file.stat();
  const readAt = async (position: number, length: number): Promise<Buffer> => {
    const { buffer, bytesRead } = await file.read(Buffer.alloc(length), 0, length, position);
    return buffer.subarray(0, bytesRead);
  };
  const header = await readAt(0, HEADER_BYTES);
  if (!header.subarray(0, MAGIC.length).equals(MAGIC)) {
    throw new FootnoteError("unsupported", "This file is not a Footnote backup. Choose one that Footnote made.");
  }
  if (size < HEADER_BYTES + TAG_BYTES) throw damagedBackup();
  if (header[MAGIC.length] !== FORMAT) {
    throw new FootnoteError("newer-data", "This backup was made by a newer Footnote. Update Footnote to restore it.");
  }
  const isLocked = header[MAGIC.length + 1] === 1;
  if (isLocked && !passphrase)
    throw new FootnoteError("locked", "This backup has a passphrase. Give it to restore the backup.");
  const key = await deriveKey(header, isLocked ? passphrase : undefined);
  for (let position = HEADER_BYTES, chunk = 0; position < size; chunk++) {
    const sealed = await readAt(position, CHUNK_BYTES + TAG_BYTES);
    position += CHUNK_BYTES + TAG_BYTES;
    let plain: Buffer;
    try {
      const decipher = createDecipheriv("aes-256-gcm", key, nonceFor(chunk, position >= size), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(header).setAuthTag(sealed.subarray(-TAG_BYTES));
      plain = Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]);
    } catch {
      if (!isLocked || chunk > 0) throw damagedBackup();
      throw new FootnoteError("locked", "The passphrase is wrong, or the backup is damaged. Check it and try again.");
    }
    onProgress(Math.min(position, size), size);
    yield plain;
  }
}
