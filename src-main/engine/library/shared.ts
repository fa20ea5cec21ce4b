import type { Models } from "../models/types.ts";
import type { Services } from "../services.ts";
import type { IndexWorker, Listener, Walker, Workers } from "./indexing/workers.ts";
import type { ContentIds } from "./records/content-records.ts";
import type { LibraryRecords } from "./records/library-records.ts";
import type { Sql } from "./records/sql.ts";

/** What all the libraries of a data folder have in common. */
export interface Shared extends Services {
  sql: Sql;
  models: Models;
  readers: Workers<IndexWorker>;
  listeners: Workers<Listener>;
  walkers: Workers<Walker>;
  libraryRecords: LibraryRecords;
  contentIds: ContentIds;
  /** Whether the sources are watched, so that what is recorded of them is up to date. */
  watch: boolean;
  /** Never the same twice, so that no cache can take a restored library for the one before it. */
  nextRevision(): number;
}
