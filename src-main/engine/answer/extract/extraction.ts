import { clip } from "../../../../src-shared/clip.ts";
import type { Column } from "../../../../src-shared/contract/columns.ts";
import type { Cell } from "../../../../src-shared/contract/grids.ts";
import type { Filter } from "../../../../src-shared/contract/search.ts";
import { FootnoteError, isDiskFull } from "../../../../src-shared/errors.ts";
import { GRID_LIMITS } from "../../../../src-shared/grid-columns.ts";
import type { IndexedFile, Library } from "../../library/types.ts";
import type { ChatModel, Models } from "../../models/types.ts";
import { embeddingOnce } from "../../search/meaning.ts";
import type { Search } from "../../search/types.ts";
import { unlessStopped } from "../../support/unless-stopped.ts";
import { budgetFor } from "../budget.ts";
import { describeFiles } from "../describe.ts";
import { FileTexts } from "../file-texts.ts";
import { findByLayout } from "./by-layout.ts";
import { type Asked, CELL_SYSTEM, type CellModel, findByModel } from "./by-model.ts";
import { findByQuotes, LOOSE_MATCH } from "./by-quotes.ts";
import { findCandidates, SCORES } from "./candidates.ts";
import type { CellStore } from "./cell-store.ts";
import { BLANK, cellOfUnread, failedCell, isIndexed, NO_MODEL_FOR_TONE, questionKey, type RowFile } from "./cells.ts";
import { GUESS, SEVERAL_VALUES } from "./form.ts";
import { type FileMeans, OpenFile } from "./open-file.ts";
import { asksOfTheFile } from "./question-words.ts";
import { findTone } from "./tone.ts";
import type { Answered } from "./types.ts";
import { typedOf } from "./values.ts";
import { type Shape, wantedBy } from "./wanted.ts";

export interface ExtractionMeans {
  search: Search;
  models: Models;
  cells: CellStore;
}

const CHARACTERS_PER_TOKEN = 3;
const PROMPT_TOKENS = 500;
const NEAR_MISS = "Its nearest sentence may say it in other words.";
const SMALL_MODEL = "A chat model this small often misjudges a tone.";

function isRefusal(error: unknown): error is FootnoteError {
  return error instanceof FootnoteError && (error.code === "unsupported" || error.code === "too-large");
}

async function findValues(
  asked: readonly Asked[],
  open: OpenFile,
  cellModel: CellModel | undefined,
  signal: AbortSignal,
): Promise<(Answered | undefined)[]> {
  try {
    if (cellModel?.model.keepsToSchemas) return await findByModel(asked, await open.sentences(), cellModel, signal);
  } catch (error) {
    if (!isRefusal(error)) throw error;
  }
  return asked.map(({ wanted, candidates }) => findByQuotes(wanted, candidates));
}

/** What a file's layout gives stands, unless it is in doubt and a model has read the file. */
function better(byLayout: Cell | undefined, read: Cell): Cell {
  if (!byLayout?.found) return byLayout && read.by !== "model" ? byLayout : read;
  if (read.by !== "model" || read.warning) return byLayout;
  const isSame = byLayout.typed === undefined ? read.value === byLayout.value : read.typed === byLayout.typed;
  // Sums that don't add up stay in doubt, whoever reads them.
  const isSettled = byLayout.warning === GUESS || byLayout.warning === SEVERAL_VALUES;
  return isSettled ? read : { ...(isSame ? byLayout : read), warning: byLayout.warning };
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

/** An amendment that says the same, or says it only loosely, changes nothing. */
function amended(own: Cell, change: Cell | undefined, amendment: IndexedFile): Cell {
  if (!change?.found || change.value === own.value || change.warning === LOOSE_MATCH) return own;
  const citations = [...change.citations, ...(own.found ? own.citations : [])];
  return { ...change, citations, reason: `As amended by ${describeFiles([amendment])}.` };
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

  /** A file's own cells. They are kept as soon as they are read, so a stop costs at most one row. */
  async row(file: RowFile, columns: readonly Column[], onCell?: () => void): Promise<Cell[]> {
    if (!isIndexed(file)) return columns.map(() => cellOfUnread(file));
    const { library, signal } = this.#means;
    signal.throwIfAborted();
    const texts = new FileTexts(library);
    const open = new OpenFile(file, { ...this.#means, texts });
    const model = this.#model?.id ?? "";
    const cells = new Map(columns.map((column) => [column, this.#cells.get(file, questionKey(column), model)]));
    const due = columns.filter((column) => !cells.get(column));
    for await (const [column, cell] of this.#read(due, open, texts)) {
      if (!open.isProvisional && cell !== NO_MODEL_FOR_TONE) this.#keep(file, questionKey(column), model, cell);
      cells.set(column, cell);
      onCell?.();
    }
    return columns.map((column) => cells.get(column) ?? BLANK);
  }

  /** With what its amendments change. Each file's cells are kept apart, so that they go when it does. */
  async rowInForce(file: RowFile, columns: readonly Column[], filter?: Filter): Promise<Cell[]> {
    const { library, search } = this.#means;
    let cells = await this.row(file, columns);
    const family = isIndexed(file) ? await search.familyOf(library, file, filter) : undefined;
    if (!family?.current || family.amended?.path !== file.path) return cells;
    const { amendments = [], current, drafts } = family;
    const inForce = amendments.slice(0, amendments.findIndex(({ path }) => path === current.path) + 1);
    // An amendment has its own date, title and tone.
    const mayChange = columns.filter(({ question, type }) => type !== "tone" && !asksOfTheFile(question));
    for (const amendment of inForce.filter(({ path }) => !drafts.some((draft) => draft.path === path))) {
      const changes = await this.row(amendment, mayChange);
      cells = columns.map((column, at) => amended(cells[at] ?? BLANK, changes[mayChange.indexOf(column)], amendment));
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

  async *#read(columns: readonly Column[], open: OpenFile, texts: FileTexts): AsyncGenerator<[Column, Cell]> {
    const { models, signal } = this.#means;
    const asked: (Asked & { column: Column; byLayout?: Cell })[] = [];
    for (const column of columns) {
      signal.throwIfAborted();
      const wanted = wantedBy(column);
      const byLayout = await findByLayout(wanted, open.file, texts);
      if (wanted.shape === "tone") yield [column, await this.#readTone(open, texts)];
      else if (byLayout && ((byLayout.found && !byLayout.warning) || !this.#model)) yield [column, byLayout];
      else
        asked.push({
          column,
          wanted,
          byLayout,
          candidates: await findCandidates(wanted, open, await models.reranker(), signal),
        });
    }
    if (asked.length === 0) return;
    const cellModel = await this.#modelForCells();
    const answers = await findValues(asked, open, cellModel, signal);
    for (const [at, { column, wanted, byLayout, candidates }] of asked.entries()) {
      const [answered, nearest] = [answers[at], candidates[0]];
      const isNear = nearest && (cellModel?.model.keepsToSchemas ? nearest.isClear : nearest.score >= SCORES.near);
      const blank = isNear ? { ...BLANK, citations: [await texts.cite(nearest)], warning: NEAR_MISS } : BLANK;
      yield [column, better(byLayout, answered ? await filledCell(answered, wanted.shape, texts) : blank)];
    }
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
    const { isSmall, cell, file } = budgetFor(await model.capacity(CELL_SYSTEM), demand);
    return isSmall
      ? undefined
      : { model, characters: cell * CHARACTERS_PER_TOKEN, mostCharacters: file * CHARACTERS_PER_TOKEN };
  }
}
