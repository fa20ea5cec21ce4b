export const LIBRARY_TABLES = `
  CREATE TABLE libraries (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    name TEXT NOT NULL UNIQUE COLLATE NOCASE,
    is_default INTEGER NOT NULL DEFAULT 0,
    -- Its folder under libraries/ in the data folder.
    folder TEXT NOT NULL DEFAULT (lower(hex(randomblob(8)))),
    -- LibraryInfo as JSON, without its name and isDefault.
    options TEXT NOT NULL DEFAULT '{}',
    -- Set from the first write to its indexes or stored documents until upkeep has swept and compacted them.
    untidy INTEGER NOT NULL DEFAULT 0
  ) STRICT;

  CREATE TABLE sources (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    path TEXT NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('file', 'folder', 'uploads')),
    UNIQUE (library, path)
  ) STRICT;

  -- The folders of a source. A source that is one file has one row, with that file's path.
  CREATE TABLE folders (
    id INTEGER PRIMARY KEY,
    source INTEGER NOT NULL REFERENCES sources ON DELETE CASCADE,
    path TEXT NOT NULL,
    -- Of its listing. While that stays the same, a scan need not look at its files' rows.
    digest TEXT NOT NULL DEFAULT '',
    device TEXT NOT NULL DEFAULT '',
    offline INTEGER NOT NULL DEFAULT 0,
    UNIQUE (source, path)
  ) STRICT;

  -- One reading of some bytes under one extension. It never changes: another reading is another row.
  CREATE TABLE contents (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    hash TEXT NOT NULL,
    type TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    title TEXT NOT NULL,
    format TEXT NOT NULL,
    pages INTEGER,
    warnings TEXT,
    awaits_ocr INTEGER NOT NULL,
    files INTEGER NOT NULL DEFAULT 0,
    -- The tags of a file that has gone, for the same file to take up under its new name.
    left_tags TEXT
  ) STRICT;
  CREATE INDEX contents_by_bytes ON contents (library, bytes, hash);
  CREATE INDEX contents_unused ON contents (library) WHERE files = 0;

  CREATE TABLE files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL,
    folder INTEGER NOT NULL REFERENCES folders ON DELETE CASCADE,
    path TEXT NOT NULL,
    type TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    stamp TEXT NOT NULL,
    -- What it waits for. Meanwhile its last content goes on serving.
    pending TEXT CHECK (pending IN ('read', 'reread', 'ocr')),
    content INTEGER REFERENCES contents ON DELETE SET NULL,
    problem_code TEXT,
    problem_message TEXT,
    tags TEXT,
    metadata TEXT,
    UNIQUE (library, path)
  ) STRICT;
  CREATE INDEX files_by_folder ON files (folder, path);
  CREATE INDEX files_by_content ON files (content, library) WHERE content IS NOT NULL;
  CREATE INDEX files_pending ON files (library, pending, bytes, id, folder) WHERE pending IS NOT NULL;
  CREATE INDEX files_with_problems ON files (library, path) WHERE problem_code IS NOT NULL;
  CREATE INDEX files_tagged ON files (library) WHERE tags IS NOT NULL;

  CREATE TRIGGER file_content_changed AFTER UPDATE OF content ON files BEGIN
    UPDATE contents SET files = files - 1 WHERE id = old.content;
    UPDATE contents SET files = files + 1 WHERE id = new.content;
  END;
  CREATE TRIGGER file_deleted AFTER DELETE ON files BEGIN
    UPDATE contents SET files = files - 1, left_tags = iif(files = 1, old.tags, NULL) WHERE id = old.content;
    -- A move can also show as a copy and then a deletion.
    UPDATE files SET tags = old.tags WHERE old.tags IS NOT NULL AND tags IS NULL AND id > old.id
      AND id = (SELECT max(id) FROM files WHERE content = old.content);
  END;

  -- Files that the user has taken out of a source.
  CREATE TABLE exclusions (
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    path TEXT NOT NULL,
    PRIMARY KEY (library, path)
  ) STRICT, WITHOUT ROWID;

  -- A pair of LanceDB tables, and what made it.
  CREATE TABLE indexes (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    name TEXT NOT NULL DEFAULT (lower(hex(randomblob(8)))),
    role TEXT NOT NULL CHECK (role IN ('serving', 'building', 'scratch', 'retired')),
    embedder TEXT NOT NULL,
    tokens INTEGER NOT NULL,
    splitter INTEGER NOT NULL
  ) STRICT;

  -- How many rows of a content an index holds. A row is counted here only once LanceDB has it.
  CREATE TABLE ledger (
    index_id INTEGER NOT NULL REFERENCES indexes ON DELETE CASCADE,
    content INTEGER NOT NULL REFERENCES contents ON DELETE CASCADE,
    -- Null until the content has been split for this index.
    passages INTEGER,
    embedded INTEGER NOT NULL DEFAULT 0,
    PRIMARY KEY (index_id, content)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX ledger_by_content ON ledger (content);
  CREATE INDEX ledger_unsplit ON ledger (index_id, content) WHERE passages IS NULL;
  CREATE INDEX ledger_unembedded ON ledger (index_id, content) WHERE embedded < passages;
`;
