export const SKETCH_TABLES = `
  -- What tells a document's versions, series and thread.
  CREATE TABLE sketches (
    content INTEGER PRIMARY KEY REFERENCES contents ON DELETE CASCADE,
    library INTEGER NOT NULL,
    keys TEXT NOT NULL, -- As JSON
    sketch TEXT NOT NULL -- As JSON
  ) STRICT;

  -- Documents that belong together share keys.
  CREATE TABLE sketch_keys (
    library INTEGER NOT NULL,
    key INTEGER NOT NULL,
    content INTEGER NOT NULL,
    PRIMARY KEY (library, key, content)
  ) STRICT, WITHOUT ROWID;
  CREATE TRIGGER sketch_added AFTER INSERT ON sketches BEGIN
    INSERT INTO sketch_keys SELECT new.library, value, new.content FROM json_each(new.keys);
  END;
  CREATE TRIGGER sketch_deleted AFTER DELETE ON sketches BEGIN
    DELETE FROM sketch_keys
    WHERE library = old.library AND key IN (SELECT value FROM json_each(old.keys)) AND content = old.content;
  END;

  -- Stored documents are outlined again, which now sketches them.
  UPDATE contents SET dated = NULL
`;
