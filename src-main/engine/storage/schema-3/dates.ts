export const DATE_COLUMNS = `
  -- The day that a document gives itself, as 20250304, or 0. Null until it has been taken from the stored document.
  ALTER TABLE contents ADD COLUMN dated INTEGER;
  DROP INDEX contents_unoutlined;
  CREATE INDEX contents_unoutlined ON contents (library) WHERE dated IS NULL
`;
