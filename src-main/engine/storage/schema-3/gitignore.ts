export const GITIGNORE_COLUMNS = `
  -- Whether its .gitignore files are honoured. A source from before keeps all the files that it has.
  ALTER TABLE sources ADD COLUMN gitignore INTEGER NOT NULL DEFAULT 0
`;
