import type { Library, PassageIndex } from "../library/types.ts";
import type { FileNames } from "./naming/file-names.ts";
import type { Vocabulary } from "./vocabulary.ts";

export interface Lookup {
  library: Library;
  /** One search keeps to one index, even if a rebuilt one takes over meanwhile. */
  index: PassageIndex;
  names: FileNames;
  vocabulary: Vocabulary;
  commonWords: ReadonlySet<string>;
}
