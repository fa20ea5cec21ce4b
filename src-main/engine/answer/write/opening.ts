import type { IndexedFile } from "../../library/types.ts";

/** The sources that a prompt begins with. */
export interface Opening {
  text: string;
  wholeFiles: IndexedFile[];
}
