export const KNOWN_FILE_TABLES = `
  DROP TRIGGER file_deleted;
  DROP INDEX files_by_identity;
  ALTER TABLE files RENAME COLUMN identity TO inode;
  CREATE INDEX files_by_inode ON files (inode) WHERE inode IS NOT NULL;
  ALTER TABLE folders ADD COLUMN inode TEXT;
  CREATE INDEX folders_by_inode ON folders (inode) WHERE inode IS NOT NULL;
  UPDATE folders SET digest = '';
  CREATE INDEX problems_by_bytes ON files (library, bytes) WHERE problem_code IS NOT NULL;
  CREATE INDEX contents_by_hash ON contents (library, hash);

  -- Such a row is seen by scans alone, and never read. It is 'unsure' until the scan's end shows which file it is.
  -- 'folder' is for a file that is out only while it lies in a removed folder.
  ALTER TABLE files ADD COLUMN kept_out TEXT CHECK (kept_out IN ('unsure', 'removed', 'folder'));
  CREATE INDEX files_unsure ON files (library) WHERE kept_out = 'unsure';

  -- A file or folder that something of the user's hangs on. Its id stays, whatever becomes of its path.
  CREATE TABLE known_files (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    is_folder INTEGER NOT NULL DEFAULT 0,
    -- Where it is now. Null while it is away.
    file INTEGER UNIQUE REFERENCES files ON DELETE SET NULL,
    -- Cleared when its row goes, goes offline or gets another inode. It is then looked for.
    settled INTEGER NOT NULL DEFAULT 1,

    -- What it is known again by, as it was last seen.
    path TEXT NOT NULL,
    inode TEXT,
    hash TEXT,
    bytes INTEGER,
    modified INTEGER,
    -- The inode of its folder, and the rest of its path from there.
    folder_inode TEXT,
    tail TEXT,
    -- Set where a removed file has changed since its hash was taken.
    unhashed INTEGER NOT NULL DEFAULT 0,
    -- A row of files up to this one that has its bytes is a copy, and not the file itself.
    since INTEGER NOT NULL DEFAULT 0,
    -- Cleared where the next file at its path is sure to be another.
    keeps_path INTEGER NOT NULL DEFAULT 1,
    -- The inode that it had until it was taken for another, and when that was.
    former_inode TEXT,
    replaced INTEGER,

    tags TEXT,
    metadata TEXT,
    -- The name under which the system's keychain has its password.
    password_entry TEXT,
    -- 'source' is for a file that was a source of its own. It is listed as removed, and not kept out of a folder.
    removed TEXT CHECK (removed IN ('file', 'source', 'folder')),
    -- The id of the folder that it was removed with, and comes back with.
    removed_with INTEGER,
    -- When the user had it forgotten.
    forgotten INTEGER,
    -- Set once it has left, and its text has been taken out of traces and of answers outside chats.
    erased INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX known_by_path ON known_files (library, path);
  CREATE INDEX known_unsettled ON known_files (library) WHERE NOT settled;
  CREATE INDEX known_replaced ON known_files (library, former_inode) WHERE former_inode IS NOT NULL;
  CREATE INDEX known_folders ON known_files (library) WHERE is_folder;
  CREATE INDEX known_tagged ON known_files (library) WHERE tags IS NOT NULL;
  CREATE INDEX known_forgotten ON known_files (library, forgotten) WHERE forgotten IS NOT NULL;
  CREATE INDEX known_unerased ON known_files (library)
    WHERE NOT erased AND NOT is_folder AND (file IS NULL OR removed IS NOT NULL);
  CREATE INDEX removed_by_inode ON known_files (library, inode) WHERE removed = 'file';
  CREATE INDEX removed_by_bytes ON known_files (library, bytes) WHERE removed = 'file';
  CREATE INDEX removed_by_folder ON known_files (library, folder_inode, tail) WHERE removed = 'file';
  CREATE INDEX removed_folders ON known_files (library, path) WHERE removed = 'folder';
  CREATE INDEX known_unhashed ON known_files (library) WHERE unhashed;

  -- So that a filter that names an old path finds its files.
  CREATE TABLE former_paths (
    library INTEGER NOT NULL,
    path TEXT NOT NULL,
    known INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    -- When it was seen to have left. Null once the next file there has been looked at.
    left_at INTEGER,
    PRIMARY KEY (library, path)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX former_paths_by_known ON former_paths (known);
  CREATE INDEX former_paths_by_time ON former_paths (library, left_at) WHERE left_at IS NOT NULL;

  -- Another file that may be a version of a known one. See records/relatives.ts.
  CREATE TABLE relatives (
    known INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    other INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    -- The first two wait for the texts to be compared.
    kind TEXT NOT NULL CHECK (kind IN ('successor', 'namesake', 'backup', 'unclear')),
    found INTEGER NOT NULL,
    PRIMARY KEY (known, other)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX relatives_by_other ON relatives (other);
  CREATE INDEX relatives_by_kind ON relatives (kind, found);

  -- Which file a path means that is written in an exchange, a grid's filter or a question set. Those are never rewritten.
  CREATE TABLE mentions (
    known INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    written TEXT NOT NULL,
    exchange INTEGER REFERENCES exchanges (position) ON DELETE CASCADE,
    grid INTEGER REFERENCES grids ON DELETE CASCADE,
    question_set INTEGER REFERENCES question_sets ON DELETE CASCADE,
    -- Whether the exchange or its trace holds some of the file's text.
    holds_text INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX mentions_by_known ON mentions (known);
  CREATE INDEX mentions_by_exchange ON mentions (exchange, written) WHERE exchange IS NOT NULL;
  CREATE INDEX mentions_by_grid ON mentions (grid) WHERE grid IS NOT NULL;
  CREATE INDEX mentions_by_question_set ON mentions (question_set) WHERE question_set IS NOT NULL;

  ALTER TABLE confirmed_cells RENAME TO cells_by_path;
  DROP INDEX confirmed_cells_by_column;
  -- What the user confirmed or corrected. It is shown while its column asks that question.
  CREATE TABLE confirmed_cells (
    known INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    grid_column INTEGER NOT NULL REFERENCES grid_columns ON DELETE CASCADE,
    question TEXT NOT NULL,
    -- Of the file at that time.
    hash TEXT,
    cell TEXT NOT NULL,
    PRIMARY KEY (known, grid_column, question)
  ) STRICT;
  CREATE INDEX confirmed_cells_by_column ON confirmed_cells (grid_column, question)
`;
