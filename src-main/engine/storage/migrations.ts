import { ACCESS_TABLES } from "./schema-1/access.ts";
import { CHAT_TABLES } from "./schema-1/chats.ts";
import { EVALUATION_TABLES } from "./schema-1/evaluation.ts";
import { LIBRARY_TABLES } from "./schema-1/library.ts";
import { CHAT_VERSION_TABLES } from "./schema-2/chats.ts";
import { DEPARTURE_TABLES } from "./schema-2/departures.ts";
import { GRID_TABLES } from "./schema-2/grids.ts";
import { READER_COLUMNS } from "./schema-2/readers.ts";
import { TOKENS_AT_UPGRADE } from "./schema-2/tokens.ts";
import { DATE_COLUMNS } from "./schema-3/dates.ts";
import { GITIGNORE_COLUMNS } from "./schema-3/gitignore.ts";
import { SKIPPED_COLUMNS } from "./schema-3/skipped.ts";
import { RECORDING_TABLES } from "./schema-4/recordings.ts";
import { WEB_PAGE_TABLES } from "./schema-4/web-pages.ts";
import { CATEGORY_TABLES } from "./schema-5/categories.ts";
import { ERASING_TABLES } from "./schema-5/erasing.ts";
import { FOLLOWING_TRIGGERS } from "./schema-5/following.ts";
import { KNOWN_FILE_TABLES } from "./schema-5/known-files.ts";
import { LINK_TABLES } from "./schema-5/links.ts";
import { PATHS_TO_IDS } from "./schema-5/paths-to-ids.ts";
import { SKETCH_TABLES } from "./schema-5/sketches.ts";
import { TRANSCRIPT_TABLES } from "./schema-5/transcripts.ts";
import { WEB_COPY_TABLES } from "./schema-5/web-copies.ts";

const SETTINGS_TABLE = "CREATE TABLE settings (key TEXT PRIMARY KEY, value TEXT NOT NULL) STRICT";

/** Step N takes format version N to N + 1. A released step never changes: add another. */
export const MIGRATIONS: readonly string[] = [
  [SETTINGS_TABLE, LIBRARY_TABLES, CHAT_TABLES, ACCESS_TABLES, EVALUATION_TABLES].join(";"),
  [READER_COLUMNS, CHAT_VERSION_TABLES, GRID_TABLES, DEPARTURE_TABLES, TOKENS_AT_UPGRADE].join(";"),
  [DATE_COLUMNS, SKIPPED_COLUMNS, GITIGNORE_COLUMNS].join(";"),
  [RECORDING_TABLES, WEB_PAGE_TABLES].join(";"),
  [
    KNOWN_FILE_TABLES,
    PATHS_TO_IDS,
    ERASING_TABLES,
    FOLLOWING_TRIGGERS,
    TRANSCRIPT_TABLES,
    LINK_TABLES,
    WEB_COPY_TABLES,
    SKETCH_TABLES,
    CATEGORY_TABLES,
  ].join(";"),
];
