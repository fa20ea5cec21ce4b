export const RECORDING_TABLES = `
  CREATE TABLE recordings (
    file INTEGER PRIMARY KEY REFERENCES files ON DELETE CASCADE,
    -- The row holds for as long as its file has this stamp.
    stamp TEXT NOT NULL,
    seconds REAL NOT NULL,
    is_music INTEGER NOT NULL,
    subtitles INTEGER REFERENCES files ON DELETE SET NULL,
    -- How far it has been transcribed. Null once it is whole.
    heard REAL
  ) STRICT;
  CREATE INDEX recordings_by_subtitles ON recordings (subtitles);

  -- A transcript, until it has become a document.
  CREATE TABLE spoken_lines (
    file INTEGER NOT NULL REFERENCES recordings ON DELETE CASCADE,
    time REAL NOT NULL,
    text TEXT NOT NULL
  ) STRICT;
  CREATE INDEX spoken_lines_by_file ON spoken_lines (file)`;
