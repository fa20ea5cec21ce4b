import path from "node:path";
import type { Comparison } from "../../../src-shared/contract/compare.ts";
import { FootnoteError } from "../../../src-shared/errors.ts";
import { loadDocument } from "../library/store/document-store.ts";
import { serveParent } from "../support/child-side.ts";
import type { FileIdentity } from "./changes.ts";
import { compareDocuments, exportComparison, type ReadFile } from "./compare-documents.ts";
import type { Both } from "./tokens.ts";

export interface StoredFile {
  file: FileIdentity;
  documentFile: string;
}

export interface CompareMethods {
  compare(request: { files: Both<StoredFile>; sideBySide?: boolean }): Promise<Comparison>;
  export(request: { files: Both<StoredFile> }): Promise<{ fileName: string; base64: string }>;
}

async function load({ file, documentFile }: StoredFile): Promise<ReadFile> {
  const document = await loadDocument(documentFile);
  if (document) return { file, document };
  throw new FootnoteError("not-found", `The text of ${path.basename(file.path)} is missing. Have it read again.`);
}

serveParent<CompareMethods>({
  compare: async ({ files, sideBySide }) => compareDocuments([await load(files[0]), await load(files[1])], sideBySide),
  export: async ({ files }) => exportComparison([await load(files[0]), await load(files[1])]),
});
