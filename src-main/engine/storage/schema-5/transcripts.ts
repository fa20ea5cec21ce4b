export const TRANSCRIPT_TABLES = `
  -- "sound" is a stamp without its change time, which a move does not leave alone.
  CREATE VIEW transcripts_under_way AS
    SELECT file, library, rtrim(recordings.stamp, '0123456789.') AS sound, seconds, heard,
      (SELECT json_group_array(json_array(time, text) ORDER BY rowid) FROM spoken_lines WHERE spoken_lines.file = recordings.file) AS lines
    FROM recordings CROSS JOIN files ON files.id = file
    WHERE file IN (SELECT file FROM spoken_lines) AND (heard IS NOT NULL OR pending = 'ocr');

  -- Those of recordings that left meanwhile, to go on with if they come back.
  CREATE TABLE interrupted_transcripts (
    library INTEGER NOT NULL REFERENCES libraries ON DELETE CASCADE,
    sound TEXT NOT NULL,
    seconds REAL NOT NULL,
    heard REAL,
    lines TEXT NOT NULL,
    left_from TEXT NOT NULL,
    left_at INTEGER NOT NULL
  ) STRICT;
  CREATE TRIGGER recording_leaving BEFORE DELETE ON files WHEN old.pending = 'ocr' BEGIN
    INSERT INTO interrupted_transcripts
      SELECT library, sound, seconds, heard, lines, old.path, unixepoch() * 1000 FROM transcripts_under_way
      WHERE file = old.id AND library IN (SELECT id FROM libraries);
  END
`;
