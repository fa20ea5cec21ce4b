export const CHAT_TABLES = `
  CREATE TABLE chats (
    id TEXT PRIMARY KEY,
    library INTEGER NOT NULL REFERENCES libraries(id) ON DELETE CASCADE,
    title TEXT, -- NULL until the first question names it
    updated INTEGER NOT NULL
  ) STRICT;
  CREATE INDEX chats_by_library ON chats (library, updated);

  CREATE TABLE exchanges (
    position INTEGER PRIMARY KEY AUTOINCREMENT,
    id TEXT NOT NULL UNIQUE,
    library INTEGER NOT NULL REFERENCES libraries(id) ON DELETE CASCADE,
    chat TEXT REFERENCES chats(id) ON DELETE CASCADE, -- NULL for a question asked outside any chat
    asked INTEGER NOT NULL,
    rating TEXT CHECK (rating IN ('up', 'down')),
    question TEXT NOT NULL,
    text TEXT NOT NULL, -- the answer's, so that searching chats parses no JSON
    filter TEXT,
    answer TEXT NOT NULL
  ) STRICT;
  CREATE INDEX exchanges_by_chat ON exchanges (chat, position);
  CREATE INDEX exchanges_by_library ON exchanges (library, chat, rating);

  CREATE TABLE traces (
    exchange INTEGER PRIMARY KEY REFERENCES exchanges(position) ON DELETE CASCADE,
    trace TEXT NOT NULL
  ) STRICT
`;
