export const EVALUATION_TABLES = `
  CREATE TABLE question_sets (
    id INTEGER PRIMARY KEY AUTOINCREMENT,
    library INTEGER NOT NULL REFERENCES libraries(id) ON DELETE CASCADE,
    name TEXT NOT NULL COLLATE NOCASE,
    origin TEXT NOT NULL CHECK (origin IN ('imported', 'generated', 'rated')),
    model_labelled INTEGER NOT NULL,
    updated INTEGER NOT NULL,
    size INTEGER NOT NULL,
    questions TEXT NOT NULL, -- LabelledQuestion[] as JSON
    UNIQUE (library, name)
  ) STRICT;

  CREATE TABLE evaluation_runs (
    position INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    library INTEGER NOT NULL REFERENCES libraries(id) ON DELETE CASCADE,
    question_set INTEGER REFERENCES question_sets(id) ON DELETE CASCADE, -- NULL for questions that were not kept
    set_name TEXT NOT NULL,
    kind TEXT NOT NULL CHECK (kind IN ('score', 'trial')),
    created INTEGER NOT NULL,
    run TEXT NOT NULL -- Run as JSON
  ) STRICT;
  CREATE INDEX evaluation_runs_by_library ON evaluation_runs (library, position)
`;
