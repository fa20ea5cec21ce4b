export const GRID_TABLES = `
  CREATE TABLE grids (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    name TEXT NOT NULL,
    filter TEXT,
    paused INTEGER NOT NULL DEFAULT 0,
    -- The chat model that the user asked to read again what was read without it.
    read_again_by TEXT
  ) STRICT;

  CREATE TABLE grid_columns (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    grid INTEGER NOT NULL REFERENCES grids ON DELETE CASCADE,
    position INTEGER NOT NULL,
    definition TEXT NOT NULL, -- Column as JSON
    question TEXT NOT NULL -- As in cells
  ) STRICT;
  CREATE INDEX grid_columns_by_grid ON grid_columns (grid, position);

  CREATE TABLE cells (
    content INTEGER NOT NULL REFERENCES contents ON DELETE CASCADE,
    question TEXT NOT NULL,
    model TEXT NOT NULL,
    made INTEGER NOT NULL,
    cell TEXT NOT NULL, -- Cell as JSON
    PRIMARY KEY (content, question, model)
  ) STRICT;

  -- What the user confirmed or corrected. It follows its file through edits and moves.
  CREATE TABLE confirmed_cells (
    library INTEGER NOT NULL,
    path TEXT NOT NULL,
    grid_column INTEGER NOT NULL REFERENCES grid_columns ON DELETE CASCADE,
    -- Of the file at that time.
    hash TEXT,
    cell TEXT NOT NULL,
    PRIMARY KEY (library, path, grid_column)
  ) STRICT;
  CREATE INDEX confirmed_cells_by_column ON confirmed_cells (grid_column)
`;
