export const WEB_COPY_TABLES = `
  -- What a page's copy held before it was fetched again.
  CREATE TABLE earlier_copies (
    file INTEGER NOT NULL REFERENCES files ON DELETE CASCADE,
    fetched INTEGER NOT NULL,
    hash TEXT NOT NULL,
    bytes INTEGER NOT NULL,
    title TEXT NOT NULL,
    opening TEXT NOT NULL,
    gzipped BLOB NOT NULL,
    PRIMARY KEY (file, hash)
  ) STRICT
`;
