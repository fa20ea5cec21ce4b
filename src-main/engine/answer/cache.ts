import { createHash } from "node:crypto";
import type { Turn } from "../../../src-shared/contract/search.ts";
import { readConversation } from "../search/follow-up.ts";
import type { Draft } from "./draft.ts";
import type { Question } from "./question.ts";

const ANSWERS_KEPT = 100;

type Entry = Pick<Draft, "content" | "prompt" | "alsoUsed">;

/**
 * Two questions are one if they differ in nothing but spacing, a first capital, a closing mark or a "please".
 * Any looser test would sooner or later join two that differ in a name, a number or their sense.
 */
export function sameQuestionKey(question: string): string {
  return question
    .normalize("NFC")
    .replace(/\s+/g, " ")
    .replace(/’/g, "'")
    .replace(/[ ?.？。؟]{1,9}$/, "")
    .replace(/^¿?(?:please,? )?(?:(?:can|could) you (?:please )?tell me,? )?|,? please$/gi, "")
    .replace(/^(what|who|where|when|how)'s /i, "$1 is ")
    .replace(/^\p{Lu}(?=\p{Ll}| )/u, (capital) => capital.toLowerCase());
}

/** Asking again at once makes no new context, unless the question leans on the last answer: "and then?". */
function withoutRepeats(history: readonly Turn[], text: string): readonly Turn[] {
  if (readConversation(text, history).leans) return history;
  const asked = sameQuestionKey(text);
  const lastOther = history.findLastIndex((turn) => turn.role === "user" && sameQuestionKey(turn.text) !== asked);
  const firstRepeat = history.findIndex(({ role }, at) => role === "user" && at > lastOther);
  return firstRepeat < 0 ? history : history.slice(0, firstRepeat);
}

/** Everything that an answer depends on is in its key, so a change needs no telling: the old key is never asked for again. */
export function cacheKey(
  { text, library, model, history, earlier, signal: _, ...rest }: Question,
  surroundings: { reranker: string; checker?: string; gridsRevision: number; categoriesRevision: number },
): string {
  const turns = withoutRepeats(history, text);
  const last = earlier.at(-1 - (history.length - turns.length) / 2);
  const chat = [turns, last?.sentences.map(({ citations }) => citations), last?.computation?.query, last?.grid];
  const facts = [
    sameQuestionKey(text),
    chat,
    library.id,
    library.revision(),
    library.info(),
    model?.id,
    surroundings,
    rest,
  ];
  return createHash("sha256").update(JSON.stringify(facts)).digest("hex");
}

/** The answers used most recently. They stay in memory, so none outlives its files on the disk. */
export class AnswerCache {
  readonly #entries = new Map<string, Entry>();

  get(key: string): Entry | undefined {
    const entry = this.#entries.get(key);
    if (entry) this.set(key, entry);
    return structuredClone(entry);
  }

  clear(): void {
    this.#entries.clear();
  }

  set(key: string, entry: Entry): void {
    this.#entries.delete(key);
    this.#entries.set(key, structuredClone(entry));
    const [oldest] = this.#entries.keys();
    if (oldest && this.#entries.size > ANSWERS_KEPT) this.#entries.delete(oldest);
  }
}
