export const DEPARTURE_TABLES = `
  -- Its inode and birth time, which a rename and an edit both leave alone.
  ALTER TABLE files ADD COLUMN identity TEXT;
  -- The name under which the system's keychain has its password.
  ALTER TABLE files ADD COLUMN password_entry TEXT;
  CREATE INDEX files_by_identity ON files (identity) WHERE identity IS NOT NULL;
  UPDATE folders SET digest = '';

  -- Set for a file that was a source of its own. It is listed as removed, and not kept out of a folder.
  ALTER TABLE exclusions ADD COLUMN was_source INTEGER NOT NULL DEFAULT 0;

  -- Files that have left while something of the user's hung on them. That goes to each wherever it turns up.
  CREATE TABLE departures (
    id INTEGER PRIMARY KEY,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    -- Its id in files. Only a later file can be the same one.
    file INTEGER NOT NULL,
    path TEXT NOT NULL,
    identity TEXT,
    hash TEXT,
    bytes INTEGER NOT NULL,
    modified INTEGER NOT NULL,
    tags TEXT,
    metadata TEXT,
    password_entry TEXT,
    -- Set once its text has been taken out of traces and of answers outside chats.
    erased INTEGER NOT NULL DEFAULT 0
  ) STRICT;
  CREATE INDEX departures_by_library ON departures (library, erased);

  DROP TRIGGER file_deleted;
  INSERT INTO departures (library, file, path, hash, bytes, modified, tags)
    SELECT library, 0, '', hash, bytes, 0, left_tags FROM contents WHERE left_tags IS NOT NULL;
  ALTER TABLE contents DROP COLUMN left_tags;
  -- Files that had gone before, and are still quoted.
  INSERT INTO departures (library, file, path, hash, bytes, modified)
    SELECT library, 0, path, (
      SELECT max(node.value ->> 'version') FROM exchanges, json_tree(answer) AS node
      WHERE position = max_exchange AND iif(node.type = 'object', node.value ->> 'path', NULL) = gone.path), -1, 0
    FROM (SELECT library, path, max(exchange) AS max_exchange FROM used_files GROUP BY library, path) AS gone
    WHERE NOT EXISTS (SELECT 1 FROM files WHERE files.library = gone.library AND files.path = gone.path);

  CREATE TRIGGER file_deleted AFTER DELETE ON files BEGIN
    UPDATE contents SET files = files - 1 WHERE id = old.content;
    INSERT INTO departures (library, file, path, identity, hash, bytes, modified, tags, metadata, password_entry)
      SELECT old.library, old.id, old.path, old.identity, (SELECT hash FROM contents WHERE id = old.content),
        old.bytes, old.modified, old.tags, old.metadata, old.password_entry
      WHERE EXISTS (SELECT 1 FROM libraries WHERE id = old.library)
        AND (coalesce(old.tags, old.metadata, old.password_entry) IS NOT NULL
          OR EXISTS (SELECT 1 FROM used_files WHERE library = old.library AND path = old.path)
          OR EXISTS (SELECT 1 FROM confirmed_cells WHERE library = old.library AND path = old.path));
  END
`;
