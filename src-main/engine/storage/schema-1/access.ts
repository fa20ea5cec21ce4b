export const ACCESS_TABLES = `
  CREATE TABLE tokens (
    id TEXT PRIMARY KEY,
    name TEXT NOT NULL,
    hash TEXT NOT NULL UNIQUE,
    read_only INTEGER NOT NULL,
    library INTEGER REFERENCES libraries (id) ON DELETE CASCADE,
    created INTEGER NOT NULL
  ) STRICT;
`;
