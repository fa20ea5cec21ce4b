export const LINK_TABLES = `
  -- The links that lead out of a source.
  CREATE TABLE links (
    folder INTEGER NOT NULL REFERENCES folders ON DELETE CASCADE,
    path TEXT NOT NULL,
    target TEXT NOT NULL,
    followed INTEGER NOT NULL,
    PRIMARY KEY (folder, path)
  ) STRICT, WITHOUT ROWID;

  -- A source from before keeps its files: the links that its next whole scan finds stay followed.
  ALTER TABLE sources ADD COLUMN adopts_links INTEGER NOT NULL DEFAULT 0;
  UPDATE sources SET adopts_links = 1 WHERE kind = 'folder'
`;
