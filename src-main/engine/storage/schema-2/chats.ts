export const CHAT_VERSION_TABLES = `
  -- A chat is a tree. Exchanges with one parent are versions of each other, and one branch is shown.
  ALTER TABLE exchanges ADD COLUMN parent INTEGER NOT NULL DEFAULT 0;
  ALTER TABLE exchanges ADD COLUMN shown INTEGER NOT NULL DEFAULT 1;
  UPDATE exchanges SET parent = coalesce(
    (SELECT max(position) FROM exchanges AS earlier WHERE earlier.chat = exchanges.chat AND earlier.position < exchanges.position), 0)
  WHERE chat IS NOT NULL;

  -- The files whose text an exchange or its trace holds.
  CREATE TABLE used_files (
    library INTEGER NOT NULL,
    path TEXT NOT NULL,
    exchange INTEGER NOT NULL REFERENCES exchanges (position) ON DELETE CASCADE,
    PRIMARY KEY (library, path, exchange)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX used_files_by_exchange ON used_files (exchange);
  INSERT OR IGNORE INTO used_files
    SELECT library, atom, position FROM exchanges LEFT JOIN traces ON exchange = position,
      json_tree(json_array(json(answer), json(trace))) WHERE key = 'path' AND type = 'text';

  -- Citations follow their file.
  CREATE TRIGGER used_file_moved BEFORE UPDATE OF path ON used_files BEGIN
    UPDATE exchanges SET
      answer = replace(answer, '"path":' || json_quote(old.path), '"path":' || json_quote(new.path)),
      filter = replace(filter, json_quote(old.path), json_quote(new.path))
    WHERE position = old.exchange;
    UPDATE traces SET trace = replace(trace, '"path":' || json_quote(old.path), '"path":' || json_quote(new.path))
    WHERE exchange = old.exchange;
  END
`;
