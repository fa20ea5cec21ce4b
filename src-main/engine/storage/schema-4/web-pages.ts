export const WEB_PAGE_TABLES = `
  -- The uploads that are copies of what was fetched.
  CREATE TABLE web_pages (
    file INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE,
    address TEXT NOT NULL,
    fetched INTEGER NOT NULL
  ) STRICT`;
