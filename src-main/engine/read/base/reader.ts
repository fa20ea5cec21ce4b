import type { Document } from "../../../../src-shared/document.ts";
import { decodeMarkup, decodeText } from "./decode.ts";
import { megabytes, tooLarge } from "./problems.ts";
import type { Specimen } from "./specimen.ts";
import type { Container, Member, Pages, ReadContext } from "./types.ts";

/** A string holds little more. */
const LARGEST_TEXT_BYTES = 500 * 2 ** 20;

/** What a format's module exports. They are methods, so that each may name the fields that it was recognised by. */
export interface FormatModule {
  read(file: Specimen, context: ReadContext): Container | Promise<Container>;
  /** Of a container: the same members that `read` gives. */
  listMembers?(file: Specimen, password?: string): Promise<Member[]>;
  openPages?(file: Specimen, password?: string): Pages | Promise<Pages>;
}

export interface Reader {
  /** What its documents give as their `format`, with spaces between. */
  formats: string;
  /**
   * The `READER_VERSION` in which its output last changed. Make it the highest of all when the output changes again,
   * and the files that it has read are read anew.
   */
  version: number;
  /** Whether it reads other files into its own, so that any reader's change is one of its own. */
  embeds?: boolean;
  /** What a file with one of these extensions is called, when it turns out to be damaged. */
  names?: [noun: string, extensions: string];
  recognises(file: Specimen): unknown;
  /** Called when its first file comes, so that a folder of text files pays for no other reader. */
  load(): Promise<FormatModule>;
}

/** Makes a reader of text one of files: it gets them decoded. */
export function ofText(
  read: (text: string, context: ReadContext) => Document | Promise<Document>,
): FormatModule["read"] {
  return async ({ bytes, root, extension }, context) => {
    if (bytes.length > LARGEST_TEXT_BYTES) {
      const limit = megabytes(LARGEST_TEXT_BYTES);
      throw tooLarge(`This file has ${megabytes(bytes.length)}, and the limit for text is ${limit}.`);
    }
    const isMarkup = root !== undefined || extension.includes("htm");
    const { text, warning } = await (isMarkup ? decodeMarkup(bytes) : decodeText(bytes));
    const document = await read(text, context);
    return warning ? { ...document, warnings: [warning, ...(document.warnings ?? [])] } : document;
  };
}
