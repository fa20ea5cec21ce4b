import type { Streams } from "./compound.ts";
import type { Content } from "./types.ts";
import type { Zip } from "./zip.ts";

/** A file, with what tells its format. */
export interface Specimen extends Content {
  bytes: Buffer;
  extension: string;
  /** The first bytes, in hexadecimal. */
  signature: string;
  /** Of a file that is saved as characters: how it begins, and in markup its first element's name. */
  start?: string;
  root?: string;
  zip?: Zip;
  /** Of an Office Open XML file: its main part, and that part's root element. */
  office?: { part: string; root: string };
  streams?: Streams;
}

/** The specimen that a reader gets, since it was recognised by these fields. */
export type With<Field extends keyof Specimen> = Specimen & Required<Pick<Specimen, Field>>;

/** A stream at the top level of a compound file. Deeper ones belong to embedded objects. Names ignore case. */
export function streamOf({ streams }: Specimen, name: string): Buffer | undefined {
  for (const [path, stream] of streams ?? []) if (path.toLowerCase() === name.toLowerCase()) return stream;
  return undefined;
}
