export const READER_COLUMNS = `
  -- The version of the readers that made a reading, or failed to.
  ALTER TABLE contents ADD COLUMN reader INTEGER NOT NULL DEFAULT 1;
  ALTER TABLE files ADD COLUMN problem_reader INTEGER NOT NULL DEFAULT 1;
  -- The version for which its outdated files were last put in the queue.
  ALTER TABLE libraries ADD COLUMN reader INTEGER NOT NULL DEFAULT 1;

  -- TableOutline[] as JSON. Null until it has been taken from the stored document.
  ALTER TABLE contents ADD COLUMN tables TEXT;
  CREATE INDEX contents_unoutlined ON contents (library) WHERE tables IS NULL;
  CREATE INDEX contents_with_tables ON contents (library) WHERE tables != '[]'
`;
