export const CATEGORY_TABLES = `
  -- What a counterparty of bank statements is sorted under. It has a row for each file that named it then, and goes with the last.
  CREATE TABLE categories (
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    counterparty TEXT NOT NULL,
    known INTEGER NOT NULL REFERENCES known_files ON DELETE CASCADE,
    category TEXT NOT NULL,
    -- The categories that a chat model chose it from, as JSON. Null where the user gave it.
    among TEXT,
    PRIMARY KEY (library, counterparty, known)
  ) STRICT, WITHOUT ROWID;
  CREATE INDEX categories_by_file ON categories (known)
`;
