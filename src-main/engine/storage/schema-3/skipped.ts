export const SKIPPED_COLUMNS = `
  -- How many of the passages that "embedded" counts need no vector, and have none.
  ALTER TABLE ledger ADD COLUMN skipped INTEGER NOT NULL DEFAULT 0
`;
