import { ACCESS_TABLES } from "./schema-1/access.ts";
import { CHAT_TABLES } from "./schema-1/chats.ts";
import { EVALUATION_TABLES } from "./schema-1/evaluation.ts";
import { LIBRARY_TABLES } from "./schema-1/library.ts";
import { READER_COLUMNS } from "./schema-2/readers.ts";

const SETTINGS_TABLE = "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT";

/** Step N takes format version N to N + 1. A released step never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  [SETTINGS_TABLE, LIBRARY_TABLES, CHAT_TABLES, ACCESS_TABLES, EVALUATION_TABLES].join(";"),
  [READER_COLUMNS].join(";"),
];
