import { clip } from "../../../../src-shared/clip.ts";
import type { Column } from "../../../../src-shared/contract/columns.ts";
import type { Cell } from "../../../../src-shared/contract/grids.ts";
import { FootnoteError, isDiskFull } from "../../../../src-shared/errors.ts";
import { GRID_LIMITS } from "../../../../src-shared/grid-columns.ts";
import type { Library } from "../../library/types.ts";
import type { ChatModel, Models } from "../../models/types.ts";
import { embeddingOnce } from "../../search/meaning.ts";
import type { Search } from "../../search/types.ts";
import { unlessStopped } from "../../support/unless-stopped.ts";
import { budgetFor } from "../budget.ts";
import { FileTexts } from "../file-texts.ts";
import { CELL_SYSTEM, type CellModel, findByModel } from "./by-model.ts";
import { findByQuotes } from "./by-quotes.ts";
import { findCandidates, SCORES, type ScoredSentence } from "./candidates.ts";
import type { CellStore } from "./cell-store.ts";
import { BLANK, cellOfUnread, failedCell, isIndexed, NO_MODEL_FOR_TONE, questionKey, type RowFile } from "./cells.ts";
import { type FileMeans, OpenFile } from "./open-file.ts";
import { findTone } from "./tone.ts";
import type { Answered } from "./types.ts";
import { typedOf } from "./values.ts";
import { type Shape, type Wanted, wantedBy } from "./wanted.ts";

export interface ExtractionMeans {
  search: Search;
  models: Models;
  cells: CellStore;
}

const CHARACTERS_PER_TOKEN = 3;
const PROMPT_TOKENS = 300;
const NEAR_MISS = "Its nearest sentence may say it in other words.";
const SMALL_MODEL = "A chat model this small often misjudges a tone.";

function isRefusal(error: unknown): error is FootnoteError {
  return error instanceof FootnoteError && (error.code === "unsupported" || error.code === "too-large");
}

async function findValue(
  wanted: Wanted,
  candidates: readonly ScoredSentence[],
  cellModel: CellModel | undefined,
  signal: AbortSignal,
): Promise<Answered | undefined> {
  try {
    if (cellModel?.model.keepsToSchemas) return await findByModel(wanted, candidates, cellModel, signal);
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  return findByQuotes(wanted, candidates);
}

async function filledCell({ quotes, value, ...rest }: Answered, shape: Shape, texts: FileTexts): Promise<Cell> {
  const short = clip(value, GRID_LIMITS.valueLength);
  return {
    state: "filled",
    found: true,
    value: short,
    ...typedOf(value, shape),
    citations: await texts.citeAll(quotes),
    ...rest,
  };
}

/** Puts questions to files, one file at a time. What was read before is not read again. */
export class Extraction {
  readonly #means: Omit<FileMeans, "texts"> & { models: Models };
  readonly #cells: CellStore;
  readonly #model?: ChatModel;
  #cellModel?: Promise<CellModel | undefined>;

  constructor(
    library: Library,
    { cells, ...means }: ExtractionMeans,
    model: ChatModel | undefined,
    signal: AbortSignal,
  ) {
    const embed = embeddingOnce(async (text) => (await (await library.embedder()).embed([text], "query", signal))[0]);
    this.#means = { ...means, library, embed, signal };
    this.#cells = cells;
    this.#model = model;
  }

  /** A cell is kept as soon as it is read, so a stop costs at most one. */
  async row(file: RowFile, columns: readonly Column[], onCell?: () => void): Promise<Cell[]> {
    if (!isIndexed(file)) return columns.map(() => cellOfUnread(file));
    const { library, signal } = this.#means;
    const texts = new FileTexts(library);
    const open = new OpenFile(file, { ...this.#means, texts });
    const model = this.#model?.id ?? "";
    const cells: Cell[] = [];
    for (const column of columns) {
      signal.throwIfAborted();
      const question = questionKey(column);
      const kept = this.#cells.get(file, question, model);
      const cell = kept ?? (await this.#read(wantedBy(column), open, texts));
      if (!kept && !open.isProvisional && cell !== NO_MODEL_FOR_TONE) this.#keep(file, question, model, cell);
      cells.push(cell);
      onCell?.();
    }
    return cells;
  }

  #keep(...cell: Parameters<CellStore["keep"]>): void {
    try {
      this.#cells.keep(...cell);
    } catch (error) {
      // The caller has the cell all the same.
      if (!isDiskFull(error)) throw error;
    }
  }

  async #read(wanted: Wanted, open: OpenFile, texts: FileTexts): Promise<Cell> {
    const { models, signal } = this.#means;
    if (wanted.shape === "tone") return this.#readTone(open, texts);
    const candidates = await findCandidates(wanted, open, await models.reranker(), signal);
    const cellModel = await this.#modelForCells();
    const answered = await findValue(wanted, candidates, cellModel, signal);
    if (answered) return filledCell(answered, wanted.shape, texts);
    const [nearest] = candidates;
    const isJudged = cellModel?.model.keepsToSchemas;
    const isNear = nearest && (isJudged ? nearest.isClear : nearest.score >= SCORES.near);
    return isNear ? { ...BLANK, citations: [await texts.cite(nearest)], warning: NEAR_MISS } : BLANK;
  }

  async #readTone(open: OpenFile, texts: FileTexts): Promise<Cell> {
    if (!this.#model) return NO_MODEL_FOR_TONE;
    try {
      const answered = await findTone(open, this.#model, this.#means.signal);
      if (!answered) return BLANK;
      const doubt = (await this.#modelForCells()) ? undefined : SMALL_MODEL;
      return await filledCell({ ...answered, warning: answered.warning ?? doubt }, "tone", texts);
    } catch (error) {
      if (isRefusal(error)) return failedCell(error.message);
      throw error;
    }
  }

  #modelForCells(): Promise<CellModel | undefined> {
    this.#cellModel ??= this.#sizeUp();
    return unlessStopped(this.#cellModel, this.#means.signal);
  }

  /** Nothing for a model that does worse than the file's own words. */
  async #sizeUp(): Promise<CellModel | undefined> {
    const model = this.#model;
    if (!model) return undefined;
    const demand = { effort: "normal", style: "concise", fixedTokens: PROMPT_TOKENS, lastExchangeTokens: 0 } as const;
    const { isSmall, cell } = budgetFor(await model.capacity(CELL_SYSTEM), demand);
    return isSmall ? undefined : { model, characters: cell * CHARACTERS_PER_TOKEN };
  }
}
