export const ERASING_TABLES = `
  -- Where and when its last file left the library. Null if that file was only edited.
  ALTER TABLE contents ADD COLUMN left_from TEXT;
  ALTER TABLE contents ADD COLUMN left_at INTEGER;
  DROP TRIGGER file_content_changed;
  CREATE TRIGGER file_content_changed AFTER UPDATE OF content ON files BEGIN
    UPDATE contents SET files = files - 1 WHERE id = old.content;
    UPDATE contents SET files = files + 1, left_from = NULL, left_at = NULL WHERE id = new.content;
  END;
  CREATE TRIGGER file_deleted AFTER DELETE ON files BEGIN
    UPDATE contents SET files = files - 1, left_from = old.path, left_at = unixepoch() * 1000 WHERE id = old.content;
  END;

  -- Files that have left, whose text the index's own files may hold until they are rewritten.
  CREATE TABLE remnants (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    path TEXT NOT NULL,
    left_at INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX remnants_by_library ON remnants (library, left_at);
  -- Earlier formats kept no such record.
  INSERT INTO remnants (library, path, left_at) SELECT DISTINCT library, '', 0 FROM indexes;

  -- What was forgotten in the database, and may still be in uploads, documents, indexes or copies.
  CREATE TABLE forgettings (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    paths TEXT NOT NULL -- As JSON
  ) STRICT;

  -- Set for an answer outside any chat whose caller sent a history, which it may repeat.
  ALTER TABLE exchanges ADD COLUMN had_history INTEGER NOT NULL DEFAULT 0;
  UPDATE exchanges SET had_history = 1 WHERE chat IS NULL AND answer ->> 'method' = 'model'
`;
