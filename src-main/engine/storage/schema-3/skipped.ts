export const SKIPPED_COLUMNS = `
  -- How many of the passages that "embedded" counts need no vector, and have none.
  ALTER TABLE ledger ADD COLUMN skipped INTEGER NOT NULL DEFAULT 0;
  -- Whether its .gitignore files are honoured. A source from before keeps all the files that it has.
  ALTER TABLE sources ADD COLUMN gitignore INTEGER NOT NULL DEFAULT 0
`;
