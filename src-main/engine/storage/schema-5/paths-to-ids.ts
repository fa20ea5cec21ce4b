/** Gives an id to all that hung on a path, and drops the tables and columns that held it. */
export const PATHS_TO_IDS = `
  CREATE TEMP TABLE written (library, path, exchange, grid, question_set, holds_text DEFAULT 0, in_filter DEFAULT 0);
  INSERT INTO written (library, path, exchange, holds_text) SELECT library, path, exchange, 1 FROM used_files;
  INSERT INTO written (library, path, exchange, holds_text)
    SELECT library, atom, position, key = 'path' FROM exchanges, json_tree(answer)
    WHERE key IN ('path', 'newer') AND (library, atom) IN (SELECT library, path FROM files);
  INSERT INTO written (library, path, exchange, in_filter)
    SELECT library, value, position, 1 FROM exchanges, json_each(filter, '$.paths') UNION
    SELECT library, value, position, 1 FROM exchanges, json_each(answer, '$.grid.filter.paths');
  INSERT INTO written (library, path, grid, in_filter)
    SELECT library, value, grids.id, 1 FROM grids, json_each(filter, '$.paths');

  -- A question names a file by the end of its path.
  CREATE TEMP TABLE evidence AS SELECT DISTINCT library, question_sets.id AS question_set, atom AS name, file_name(atom) AS own_name
    FROM question_sets, json_tree(questions) WHERE key = 'file' AND type = 'text';
  CREATE INDEX temp.evidence_by_name ON evidence (library, own_name);
  INSERT INTO written (library, path, question_set)
    SELECT DISTINCT seen.library, path, question_set
    FROM (SELECT library, path FROM files UNION ALL SELECT library, path FROM departures) AS seen
    CROSS JOIN evidence ON evidence.library = seen.library AND own_name = file_name(path)
    WHERE substr('/' || replace(path, char(92), '/'), -length(name) - 1) = '/' || name;

  INSERT INTO known_files (library, file, path, inode, tags, metadata, password_entry)
    SELECT library, id, path, inode, tags, metadata, password_entry FROM files
    WHERE coalesce(tags, metadata, password_entry) IS NOT NULL OR (library, path) IN (
      SELECT library, path FROM written UNION SELECT library, path FROM cells_by_path UNION SELECT library, path FROM departures);
  UPDATE known_files SET
      tags = nullif((SELECT json_group_array(value) FROM
        (SELECT value FROM json_each(known_files.tags) UNION SELECT value FROM json_each(gone.tags))), '[]'),
      metadata = coalesce(known_files.metadata, gone.metadata),
      password_entry = coalesce(known_files.password_entry, gone.password_entry)
    FROM departures AS gone WHERE gone.library = known_files.library AND gone.path = known_files.path;
  INSERT INTO known_files (library, settled, path, inode, hash, bytes, modified, since, tags, metadata, password_entry, erased)
    SELECT library, 0, path, identity, hash, bytes, modified, file, tags, metadata, password_entry, erased FROM departures
    WHERE (library, path) NOT IN (SELECT library, path FROM files) ORDER BY id;

  -- Cells whose source was located elsewhere were left at the old path. Their hash finds their file.
  INSERT INTO known_files (library, settled, path, hash)
    SELECT library, 0, path, max(hash) FROM cells_by_path
    WHERE (library, path) NOT IN (SELECT library, path FROM known_files) GROUP BY library, path;
  INSERT INTO known_files (library, settled, path)
    SELECT library, 0, path FROM (SELECT library, path FROM written WHERE NOT in_filter UNION SELECT library, path FROM exclusions)
    WHERE (library, path) NOT IN (SELECT library, path FROM known_files UNION SELECT library, path FROM files);
  INSERT INTO known_files (library, is_folder, path)
    SELECT DISTINCT library, 1, path FROM written WHERE (library, path) NOT IN (SELECT library, path FROM known_files);
  UPDATE known_files SET removed = iif(was_source, 'source', 'file'), since = (SELECT coalesce(max(id), 0) FROM files)
    FROM exclusions WHERE exclusions.library = known_files.library AND exclusions.path = known_files.path AND file IS NULL;
  -- Listing a container again gives its members their inodes.
  UPDATE files SET pending = coalesce(pending, 'read')
    WHERE content IN (SELECT id FROM contents WHERE format IN ('zip', 'portfolio'))
      AND EXISTS (SELECT 1 FROM known_files AS member WHERE member.library = files.library AND removed IS NOT NULL
        AND member.path > files.path AND substr(member.path, 1, length(files.path)) = files.path);

  INSERT INTO mentions (known, written, exchange, grid, question_set, holds_text)
    SELECT (SELECT max(id) FROM known_files WHERE library = written.library AND path = written.path),
      path, exchange, grid, question_set, max(holds_text)
    FROM written GROUP BY library, path, exchange, grid, question_set;
  INSERT INTO confirmed_cells
    SELECT (SELECT max(id) FROM known_files WHERE library = old.library AND path = old.path),
      grid_column, definition ->> 'question', hash, cell
    FROM cells_by_path AS old JOIN grid_columns ON grid_columns.id = grid_column;

  DROP TABLE written;
  DROP TABLE evidence;
  DROP TABLE cells_by_path;
  DROP TABLE used_files;
  DROP TABLE departures;
  DROP TABLE exclusions;
  DROP INDEX files_tagged;
  ALTER TABLE files DROP COLUMN tags;
  ALTER TABLE files DROP COLUMN metadata;
  ALTER TABLE files DROP COLUMN password_entry
`;
