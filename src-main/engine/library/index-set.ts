import type { LibraryInfo } from "../../../src-shared/contract/library.ts";
import { SPLITTER_VERSION } from "./passages/split.ts";
import { FileQueries } from "./records/file-queries.ts";
import { IndexRecords, type IndexRole, type IndexRow, type Recipe } from "./records/index-records.ts";
import { Ledger } from "./records/ledger.ts";
import type { Shared } from "./shared.ts";
import { IndexLocation } from "./store/location.ts";
import { PassageStore } from "./store/passage-store.ts";

export interface LibraryIndex {
  id: number;
  recipe: Recipe;
  ledger: Ledger;
  store: PassageStore;
  files: FileQueries;
}

export function recipeOf({ embedder, chunking }: Pick<LibraryInfo, "embedder" | "chunking">): Recipe {
  return { embedder, tokens: chunking.tokens, splitter: SPLITTER_VERSION };
}

function isSame(a: Recipe, b: Recipe): boolean {
  return a.embedder === b.embedder && a.tokens === b.tokens && a.splitter === b.splitter;
}

/** A library's indexes: the one that serves, one that is being built to follow it, and those that wait to be erased. */
export class IndexSet {
  readonly #shared: Shared;
  readonly #records: IndexRecords;
  readonly #open: (row: IndexRow) => LibraryIndex;
  readonly #retired = new Set<LibraryIndex>();
  #serving: LibraryIndex;
  #building?: LibraryIndex;

  constructor(shared: Shared, library: number, folder: string, info: LibraryInfo) {
    const { sql, models } = shared;
    this.#shared = shared;
    this.#records = new IndexRecords(sql, library);
    this.#open = ({ id, name, role, ...recipe }) => {
      const ledger = new Ledger(sql, id);
      const location = new IndexLocation(folder, role === "scratch" ? undefined : info.storage, name);
      const store = new PassageStore(location, ledger, () => models.embedderSpec(recipe.embedder).dimensions);
      return { id, recipe, ledger, store, files: new FileQueries(sql, library, id) };
    };
    const rows = this.#records.all();
    this.#serving = this.#open(
      rows.find(({ role }) => role === "serving") ?? this.#records.create("serving", recipeOf(info)),
    );
    for (const row of rows) {
      if (row.role === "building") this.#building = this.#open(row);
      else if (row.role !== "serving") this.#retired.add(this.#open(row));
    }
  }

  get serving(): LibraryIndex {
    return this.#serving;
  }

  get building(): LibraryIndex | undefined {
    return this.#building;
  }

  get hasRetired(): boolean {
    return this.#retired.size > 0;
  }

  isAimedAt(recipe: Recipe): boolean {
    return isSame((this.#building ?? this.#serving).recipe, recipe);
  }

  /** Nothing may be writing to the indexes. */
  aimAt(recipe: Recipe): void {
    if (this.isAimedAt(recipe)) return;
    if (this.#building) this.#retire(this.#building);
    this.#building = undefined;
    if (!isSame(this.#serving.recipe, recipe)) this.#building = this.create("building", recipe);
    if (!this.#serving.ledger.hasAny("passages")) this.promote();
  }

  promote(): void {
    const building = this.#building;
    if (!building) return;
    this.#shared.sql.transaction(() => {
      this.#records.setRole(building.id, "serving");
      this.#retire(this.#serving);
    });
    [this.#serving, this.#building] = [building, undefined];
  }

  /** Puts an empty index in the place of a damaged one, unless that has been done. Nothing may be writing to it. */
  replace(damaged: LibraryIndex): boolean {
    if (damaged !== this.#serving && damaged !== this.#building) return false;
    const role = damaged === this.#serving ? "serving" : "building";
    const fresh = this.#shared.sql.transaction(() => {
      const index = this.create(role, damaged.recipe);
      this.#retire(damaged);
      return index;
    });
    if (role === "serving") this.#serving = fresh;
    else this.#building = fresh;
    return true;
  }

  create(role: IndexRole, recipe: Recipe): LibraryIndex {
    return this.#open(this.#records.create(role, recipe));
  }

  async erase(index: LibraryIndex): Promise<void> {
    await index.store.erase();
    await this.#shared.sql.inSlices(this.#records.remove(index.id));
    this.#retired.delete(index);
  }

  /** They are kept until the index that serves has all its vectors, because it can take them from there. */
  async eraseRetired(): Promise<void> {
    if (!this.hasRetired || !this.#serving.ledger.isComplete()) return;
    for (const index of [...this.#retired]) await this.erase(index);
  }

  all(): LibraryIndex[] {
    return [this.#serving, ...(this.#building ? [this.#building] : []), ...this.#retired];
  }

  #retire(index: LibraryIndex): void {
    this.#records.setRole(index.id, "retired");
    this.#retired.add(index);
  }
}
