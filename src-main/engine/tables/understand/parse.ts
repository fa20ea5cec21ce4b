import type { Condition, TableQuery } from "../../../../src-shared/contract/tables.ts";
import { words } from "../../text/words.ts";
import { keyOfWord, keysOf } from "../dataset/labels.ts";
import type { Column, Dataset } from "../dataset/types.ts";
import { HARMLESS, LIGHT, ROW_WORDS, TOPICS } from "./vocabulary.ts";

export interface Span {
  start: number;
  end: number;
}

export interface QuestionWord extends Span {
  text: string;
  key: string;
  /** What it was found to be. A word that has none in the end was not understood. */
  role?: "value" | "column" | "size" | "other";
}

export interface Run extends Span {
  first: QuestionWord;
  last: QuestionWord;
  words: QuestionWord[];
  keys: string[];
}

export interface Clause extends Span, Omit<Condition, "column"> {
  column: Column;
}

/** A column that the question names, in full or by one of its words. */
export interface Mention extends Span {
  column: Column;
  whole: boolean;
  used: boolean;
}

/** Another way to read a question. */
export interface Rival {
  change(query: TableQuery): TableQuery;
  /** Whether it is as likely as the first, so that only the user can choose. */
  asks?: boolean;
}

/** A column's name in plain lower-case words: "UnitPrice_EUR" gives "unit price eur". */
export function plainName({ name }: Pick<Column, "name">): string {
  const spaced = name.replace(/(?<=\p{Ll})(?=\p{Lu})/gu, " ");
  return (
    words(spaced)
      .map(({ text }) => text)
      .join(" ") + (/[%#]/.exec(name)?.[0] ?? "")
  );
}

/** Whether a word says nothing of which rows are meant, in any table. */
export function isFiller({ key }: Pick<QuestionWord, "key">): boolean {
  return LIGHT.has(key) || HARMLESS.has(key);
}

export function isPlural(word: QuestionWord | undefined): boolean {
  return /[^su]s$|^(?:people|staff)$/.test(word?.text ?? "");
}

export function spanOf(match: RegExpExecArray): Span {
  return { start: match.index, end: match.index + match[0].length };
}

/** One question, held against one table. Each rule takes the words that it can account for. */
export class Parse {
  readonly text: string;
  readonly dataset: Dataset;
  readonly words: QuestionWord[];
  readonly clauses: Clause[] = [];
  readonly mentions: Mention[] = [];
  /** Choices that the user may not have meant. */
  readonly assumptions: string[] = [];
  readonly rivals: Rival[] = [];
  /** The words of the table's file, title and sheet. */
  readonly nameKeys: Set<string>;
  /** The words that may stand for its rows. */
  readonly topicKeys: Set<string>;
  /** What must be asked before anything is computed. */
  problem?: string;
  /** How much speaks for this table. */
  score = 0;

  constructor(text: string, dataset: Dataset) {
    this.text = text.replaceAll("’", "'");
    this.dataset = dataset;
    this.words = words(this.text).map((word) => ({ ...word, key: keyOfWord(word.text) }));
    const names = dataset.sources.map(
      ({ path, title, name = "" }) => new Set(keysOf(`${path.split(/[\\/]/).at(-1)} ${title} ${name}`)),
    );
    // What only some of the files are called singles those out.
    this.nameKeys = new Set([...(names[0] ?? [])].filter((key) => names.every((own) => own.has(key))));
    const signs = [...this.nameKeys, ...dataset.columns.flatMap((column) => keysOf(plainName(column)))];
    const topics = TOPICS.filter((topic) => signs.some((key) => topic.signs.has(key)));
    this.topicKeys = new Set(topics.flatMap((topic) => [...topic.words]));
  }

  wordsIn({ start, end }: Span): QuestionWord[] {
    return this.words.filter((word) => word.end > start && word.start < end);
  }

  textOf({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  claim(span: Span, role: QuestionWord["role"] = "other"): void {
    for (const word of this.wordsIn(span)) word.role ??= role;
  }

  /** The matches whose words are free, or have one of `roles`. */
  find(pattern: RegExp, ...roles: QuestionWord["role"][]): RegExpExecArray[] {
    const matches = [...this.text.matchAll(new RegExp(pattern, "giu"))];
    return matches.filter((match) => this.wordsIn(spanOf(match)).every(({ role }) => !role || roles.includes(role)));
  }

  /** Claims every free match, and returns the first. */
  take(pattern: RegExp, ...roles: QuestionWord["role"][]): RegExpExecArray | undefined {
    const matches = this.find(pattern, ...roles);
    for (const match of matches) this.claim(spanOf(match));
    return matches[0];
  }

  add(clause: Clause, evidence: number): void {
    this.claim(clause, "value");
    this.clauses.push(clause);
    this.score += evidence;
  }

  /** The first word after an offset that says anything. With `pastValues`, "open" in "open tickets" does not. */
  wordAfter(offset: number, pastValues = false): QuestionWord | undefined {
    const isSkipped = (word: QuestionWord): boolean => {
      if (!word.role) return LIGHT.has(word.key);
      return pastValues && word.role !== "column" && !(word.role === "size" && this.namesRows(word));
    };
    return this.words.find((word) => word.start >= offset && !isSkipped(word));
  }

  wordBefore(offset: number): QuestionWord | undefined {
    return this.words.findLast(({ end, key, role }) => end <= offset && (role !== undefined || !LIGHT.has(key)));
  }

  mentionAt(word: Span | undefined): Mention | undefined {
    return word && this.mentions.find(({ start, end }) => start <= word.start && word.end <= end);
  }

  /** The columns that are named just before and just after. */
  mentionsBeside({ start, end }: Span): Mention[] {
    return [this.wordBefore(start), this.wordAfter(end)].flatMap((word) => this.mentionAt(word) ?? []);
  }

  /** Runs of words that are still free when their turn comes, the longest first. */
  *runs(shortest: number, longest: number): Generator<Run> {
    for (let length = longest; length >= shortest; length--) {
      for (const [from, first] of this.words.entries()) {
        const own = this.words.slice(from, from + length);
        const last = own[length - 1];
        if (!last || own.some(({ role }) => role)) continue;
        yield { first, last, words: own, keys: own.map(({ key }) => key), start: first.start, end: last.end };
      }
    }
  }

  /** Whether the text just before something ends in a pattern. */
  follows({ start }: Span, pattern: RegExp): boolean {
    return new RegExp(`\\b(?:${pattern.source}) $`, "i").test(this.text.slice(0, start));
  }

  hasClauseOn(column: Column): boolean {
    return this.clauses.some((clause) => clause.column === column);
  }

  /** Whether a word may stand for this table's rows. */
  namesRows({ key }: QuestionWord): boolean {
    return ROW_WORDS.has(key) || this.topicKeys.has(key) || this.nameKeys.has(key);
  }

  /** Whether nearly every row has a value of its own there. */
  identifies({ distinct }: Column): boolean {
    return distinct >= this.dataset.rows.length * 0.9;
  }

  columnsOf(type: Column["format"]["type"]): Column[] {
    return this.dataset.columns.filter(({ format }) => format.type === type);
  }

  assume(assumption: string): void {
    if (!this.assumptions.includes(assumption)) this.assumptions.push(assumption);
  }

  ask(problem: string): void {
    this.problem ??= problem;
  }
}

export function either(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB", { type: "disjunction" }).format(names);
}

export function both(names: readonly string[]): string {
  return new Intl.ListFormat("en-GB").format(names);
}
