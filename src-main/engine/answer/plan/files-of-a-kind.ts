import path from "node:path";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import { fold, words } from "../../text/words.ts";
import { isIndexed, type RowFile, rowFiles } from "../extract/cells.ts";
import { FileTexts } from "../file-texts.ts";
import { isFiltered, type Question } from "../question.ts";
import { singular } from "./each-file-wording.ts";
import { isOf, typesIn } from "./wording.ts";

export interface ChosenFiles {
  files: RowFile[];
  filter?: Filter;
  /** Why these, if others are left out. */
  because?: string;
}

const MOST_OPENINGS_READ = 500;
const OPENING_CHARACTERS = 200;
/** A word that is in the names of fewer files than this share is their subject, and not their kind. */
const LEAST_SHARE_NAMED = 0.2;
const ANY_FILE = /^(?:file|doc|document)s?$/i;
const SYNONYMS = [
  ["contract", "agreement"],
  ["cv", "resume"],
];

export function byPaths(files: RowFile[], because: string): ChosenFiles {
  return { files, filter: { paths: files.map((file) => file.path) }, because };
}

/** Tests a text for the noun. A file calls itself one invoice, and its folder or name may say "invoices". */
function mentionOf(noun: string, { orPlural }: { orPlural: boolean }): (text: string) => boolean {
  const one = singular(fold(noun));
  const names = SYNONYMS.find((group) => group.includes(one)) ?? [one];
  return (text) => {
    const folded = text.split(" ").map(fold).join(" ");
    // Most names lack it, and that is quicker to see than their words are to find.
    if (!names.some((name) => folded.includes(name.slice(0, -1)))) return false;
    return words(folded).some((word) => names.includes(orPlural ? singular(word.text) : word.text));
  };
}

function ofTypes(types: string[], { library, filter: given }: Question): ChosenFiles {
  const filter = { ...given, types: types.filter((type) => given?.types?.includes(type) ?? true) };
  return { files: filter.types.length > 0 ? rowFiles(library, filter) : [], filter, because: "of that type" };
}

/**
 * The files that "invoices" means. Nothing, if it names none: then it is a topic, as in "each planet".
 * `meansFiles` says that the wording leaves no doubt, if the noun is a kind of file: "each contract", "my notes".
 */
export async function filesOfKind(
  noun: string,
  meansFiles: boolean,
  all: RowFile[],
  question: Question,
): Promise<ChosenFiles | undefined> {
  const types = typesIn(noun.replace(/s?$/i, "s"));
  if (types) return ofTypes(types, question);
  if (ANY_FILE.test(noun)) return { files: all };
  const [says, callsItself] = [mentionOf(noun, { orPlural: true }), mentionOf(noun, { orPlural: false })];
  const folders = [...new Set(all.map((file) => path.dirname(file.path)))];
  const inFolders = new Set(folders.filter((folder) => folder.split(path.sep).slice(-2).some(says)));
  const named = new Set(all.filter((file) => inFolders.has(path.dirname(file.path)) || says(path.basename(file.path))));
  const isKind = isOf(noun.toLowerCase(), "files", "kinds");
  const isCommon = named.size > 1 && (inFolders.size > 0 || named.size >= all.length * LEAST_SHARE_NAMED);
  if (!isKind && !isCommon && !isOf(singular(fold(noun)), "paperwork")) return undefined;

  const unnamed = all.filter(isIndexed).filter((file) => !named.has(file));
  const openings = all.length <= MOST_OPENINGS_READ ? await new FileTexts(question.library).passages(unnamed, 1) : [];
  for (const [at, file] of unnamed.entries())
    if (callsItself(`${file.title} ${openings[at]?.[0]?.text.slice(0, OPENING_CHARACTERS) ?? ""}`)) named.add(file);
  // Where few say that they are of the kind, they go by another word. Where most do, the rest are likely to be too.
  if (named.size < 2) return isKind && (meansFiles || isFiltered(question)) ? { files: all } : undefined;
  if (inFolders.size === 0 && named.size * 2 >= all.length) return { files: all };
  return byPaths(
    all.filter((file) => named.has(file)),
    `that have “${singular(noun)}” in their name, folder or opening`,
  );
}
