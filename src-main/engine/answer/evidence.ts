import type { Answer, Citation } from "../../../src-shared/contract/answer.ts";
import type { GridPlan } from "../../../src-shared/contract/columns.ts";
import type { Change } from "../../../src-shared/contract/compare.ts";
import type { Row } from "../../../src-shared/contract/grids.ts";
import type { SearchResult } from "../../../src-shared/contract/search.ts";
import type { Computation, TableQuery } from "../../../src-shared/contract/tables.ts";
import type { IndexedFile } from "../library/types.ts";
import type { Family } from "../relations/types.ts";
import type { Found } from "../search/types.ts";
import { distinctBy } from "../support/lists.ts";
import type { Range } from "../text/ranges.ts";
import type { Excerpt } from "./excerpt.ts";
import { FITS, type Fit } from "./select/fit.ts";
import type { Judgement } from "./select/judge.ts";

export const COULD_NOT_ANSWER = "The chat model could not answer, so these are quotes from your files.";

/** Sentences that make sense only together, such as a question and its answer, in the file's order. */
export type Unit = Excerpt[];

/** An answer in the files' own words. With a title, it becomes a list under that. */
export interface Quotation {
  title?: string;
  units: Unit[];
}

/** An answer that the engine knows by itself, in Markdown. */
export interface Statement {
  method: "catalogue" | "reply";
  found: boolean;
  text: string;
  items?: { text: string; excerpt?: Excerpt }[];
  /** What the list leaves out. */
  remark?: string;
  /** For a question back to the user: what was understood. */
  proposal?: TableQuery;
}

/** A result that was worked out from tables. */
export interface Computed {
  computation: Computation;
  /** Of each table, the first row that it rests on. */
  citations: Citation[];
  /** The tables, in words. */
  origin: string;
  /** Whether a condition of the question may be missing from it. */
  isShaky?: boolean;
  /** For a grid: the files that are its rows, and whether any are still to be read. */
  grid?: { paths: string[]; isUnfinished: boolean };
}

/** What each of some files says to the same questions. */
export interface Review {
  grid: GridPlan;
  /** Whether the question is which files say something, or which don't. */
  seeks?: "having" | "lacking";
  /** Which files were left out, and why. */
  narrowing?: string;
  rows: Row[];
  /** By path, the names of those that are papers. */
  papers: Map<string, string>;
}

/** A file, or a part of one, that is asked about as a whole. */
export interface Subject {
  file: IndexedFile;
  part?: Range & { name: string };
}

/** A search, with its first passages weighed sentence by sentence. */
export interface Look extends Judgement {
  query: string;
  found: Found;
  /** The files that the query names, where the hits bear that out. */
  named: string[];
}

/** Something that the engine worked out from the files, for the chat model to use and for the check to go by. */
export interface Note {
  text: string;
  citations: Citation[];
  /** Set where its figure stands in no file. */
  isCalculation?: boolean;
}

/** A day that stands in no file. Its `text` has the rule in it too. */
export interface Deadline extends Note {
  day: string;
  /** "56 days after 11 December 2026 is 5 February 2027." */
  working: string;
  /** Set where the day that it counts from is a guess. */
  doubt?: string;
}

/** A line of a report, in plain text. */
export interface Line {
  text: string;
  citations?: Citation[];
}

/** An answer that the engine worked out from several files, with its working. */
export interface Report {
  result: string;
  sections: { lead: Line; items?: Line[] }[];
  confidence: NonNullable<Answer["confidence"]>;
  /** All the files that it holds values of. */
  paths: string[];
}

export interface ListedChange extends Note {
  change: Change;
}

/** What a comparison gives an answer. */
export interface ChangeList {
  files: { before: { path: string }; after: { path: string } };
  opening: string;
  items: ListedChange[];
  /** How many more there are. */
  unlisted: number;
  warnings: string[];
}

/** The sentence that answers a question best. */
export interface BestAnswer {
  excerpt: Excerpt;
  /** The chance that it is the answer, and not only about the same things. */
  sureness: number;
}

/** What a search or a tool found. */
export interface Finding {
  /** Searches that a tool made, for `gather` to take up. */
  looks?: Look[];
  /** Searches that have been taken up, the best first. */
  searches?: Look[];
  notes?: Note[];
  /** What the files that were found belong to. */
  families?: Family[];
  /** The paths of later files, which may have changed what the best sentence says. */
  later?: string[];
  best?: BestAnswer;
  /** Sentences of several files that answer the question differently. */
  disagreeing?: Excerpt[];
  /** What a search found, best first. */
  hits?: SearchResult[];
  fit?: Fit;
  /** Whether one sentence of one file clearly answers. */
  settled?: boolean;
  quotations?: Quotation[];
  statement?: Statement;
  computed?: Computed;
  review?: Review;
  report?: Report;
  deadline?: Deadline;
  changeList?: ChangeList;
  /** Set where the question is one for every file, and they were not each asked. A grid may do that. */
  unfinished?: { grid?: GridPlan };
  /** For the chat model: whole files or parts, which follow-ups are likely to need again. */
  lasting?: Excerpt[];
  /** The files that are all there in `lasting`. */
  wholeFiles?: IndexedFile[];
  /** For the chat model, for this question alone. What matters most comes first. */
  passing?: Excerpt[];
  /** What is too long for one prompt, cut into pieces that each fit one. The model takes notes on each. */
  pieces?: Excerpt[][];
  /** What the quotations were chosen from, where that is all of a subject or a sample of it. */
  scanned?: Excerpt[];
  /** What `lasting` and `passing` take of the prompt. */
  tokens?: number;
  subjects?: Subject[];
  /** Whether the question points at these files, so that they are worth reading however little of it they echo. */
  pointedAt?: boolean;
  /** Set where the answer is the last one in other words. */
  rework?: boolean;
  /** Set where a part of a file was asked about, with a topic that may lie elsewhere. */
  hasTopic?: boolean;
  /** Set where a question about all the rows of a table could not be made into a query. */
  isUncomputed?: boolean;
  /** Set once the chat model has put the question in a document's words. */
  isReworded?: boolean;
  /** The name of the tool that the chat model chose. */
  tool?: string;
  /** The language to answer in, by its English name. */
  language?: string;
  notice?: string;
  /** Whether a passing fault shaped it. */
  uncacheable?: boolean;
}

type Lists = { [Key in keyof Finding]-?: NonNullable<Finding[Key]> extends unknown[] ? Key : never }[keyof Finding];

/** What has been found so far. It only grows. */
export class Evidence {
  readonly #findings: Finding[] = [];

  add(finding: Finding): void {
    this.#findings.push(finding);
  }

  all<Key extends Lists>(key: Key): NonNullable<Finding[Key]> {
    return this.#findings.flatMap((finding): unknown[] => finding[key] ?? []) as NonNullable<Finding[Key]>;
  }

  first<Key extends Exclude<keyof Finding, Lists>>(key: Key): Finding[Key] {
    return this.#findings.find((finding) => finding[key])?.[key];
  }

  /** That of the best search. Nothing, if there was none. */
  get fit(): Fit | undefined {
    return FITS.findLast((fit) => this.#findings.some((finding) => finding.fit === fit));
  }

  get tokens(): number {
    return this.#findings.reduce((total, { tokens = 0 }) => total + tokens, 0);
  }

  /** What goes into the prompt. */
  get given(): Excerpt[] {
    return [...this.all("lasting"), ...this.all("passing")];
  }

  /** The findings that add sources for this question alone, in order. */
  get additions(): Pick<Finding, "passing" | "later">[] {
    return this.#findings.filter(({ passing }) => passing?.length);
  }

  /** Whether the engine has the whole answer, and no chat model need word it. */
  get isAnswered(): boolean {
    return Boolean(this.first("statement") ?? this.first("computed") ?? this.first("review") ?? this.first("report"));
  }

  get isEmpty(): boolean {
    return this.all("quotations").length === 0 && this.given.length === 0 && !this.isAnswered;
  }

  /** Every passage that the answer may come from, the likeliest first. */
  get sources(): SearchResult[] {
    const quoted = this.all("quotations").flatMap(({ units }) => units.flat());
    const listed = this.first("statement")?.items?.flatMap(({ excerpt }) => excerpt ?? []) ?? [];
    const others = [...listed, ...quoted, ...this.given].map(({ passage }) => passage);
    return distinctBy([...this.all("hits"), ...others], ({ path, start }) => `${start} ${path}`);
  }
}
