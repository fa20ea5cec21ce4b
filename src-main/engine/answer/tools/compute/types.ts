import type { Citation } from "../../../../../src-shared/contract/answer.ts";
import type { TableQuery } from "../../../../../src-shared/contract/tables.ts";
import type { Search } from "../../../search/types.ts";
import type { Tables } from "../../../tables/tables.ts";
import type { AnyTable } from "../../../tables/types.ts";

export interface Means {
  search: Search;
  tables: Tables;
}

/** A query that is ready to run. */
export interface QueryPlan {
  tables: AnyTable[];
  query: TableQuery;
  /** Choices of the planner's that the user may not have meant. */
  assumptions: string[];
  /** Set where one of them may have lost a condition. */
  isShaky?: boolean;
  /** Other queries that the question may mean. The assumptions give their figures. */
  readings?: TableQuery[];
  /** Tables that fit the question too. The assumptions name them. */
  unused?: AnyTable[][];
}

/** A table that a question nearly fits. */
export interface TableDoubt {
  tables: AnyTable[];
  /** As far as the question was understood. */
  query?: TableQuery;
  unknown: string[];
  problem?: string;
  score: number;
  assumptions?: string[];
  carriesOn?: boolean;
  /** Other queries that the question may mean. */
  readings?: TableQuery[];
}

/** What the grammar makes of a question. */
export interface TableReading {
  /** Set where it has one reading. */
  plan?: QueryPlan;
  /** The likeliest first. */
  doubts: TableDoubt[];
  /** Set where only the user, or a chat model, can say which of several is meant. */
  isAmbiguous?: boolean;
}

/** What the rows that a question speaks of come to, as a sentence for a chat model and for the check. */
export interface RowSummary {
  text: string;
  /** Rows that it rests on, from as many of the files as there are. */
  citations: Citation[];
}
