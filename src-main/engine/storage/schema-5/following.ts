/** Whether a row of `files`, as `new`, has the inode of a removed file. */
const HAS_REMOVED_INODE = `(
  EXISTS (SELECT 1 FROM known_files INDEXED BY removed_by_inode WHERE library = new.library AND removed = 'file' AND inode = new.inode)
  OR EXISTS (SELECT 1 FROM known_files INDEXED BY known_replaced WHERE library = new.library AND removed = 'file' AND former_inode = new.inode))`;

/** Whether a row of `files`, as `new`, is where a removed file has just been, or has its name, or a longer one, in its folder. */
const IS_BESIDE_REMOVED = `(
  EXISTS (SELECT 1 FROM former_paths AS former CROSS JOIN known_files ON known_files.id = known
    WHERE former.library = new.library AND former.path = new.path AND left_at IS NOT NULL AND removed = 'file')
  OR EXISTS (SELECT 1 FROM folders CROSS JOIN known_files INDEXED BY removed_by_folder
    WHERE folders.id = new.folder AND library = new.library AND removed = 'file' AND folder_inode = folders.inode
      AND tail = substr(new.path, length(folders.path) + 1, length(tail))))`;

const NOTE_FOLDER = `UPDATE known_files SET (folder_inode, tail) = (SELECT folders.inode, substr(files.path, length(folders.path) + 1)
  FROM files CROSS JOIN folders ON folders.id = folder WHERE files.id = new.file) WHERE id = new.id`;

/** They note which ids are to be looked for, and which rows must wait for that. `records/follow-files.ts` does the rest. */
export const FOLLOWING_TRIGGERS = `
  CREATE TRIGGER file_leaving BEFORE DELETE ON files BEGIN
    UPDATE known_files SET file = NULL, settled = 0 WHERE file = old.id;
  END;
  CREATE TRIGGER file_replacing BEFORE UPDATE OF inode ON files WHEN old.inode IS NOT new.inode BEGIN
    UPDATE known_files SET settled = 0 WHERE file = old.id;
  END;
  CREATE TRIGGER folder_offline AFTER UPDATE OF offline ON folders WHEN new.offline AND NOT old.offline BEGIN
    UPDATE known_files SET settled = 0 WHERE file IN (SELECT id FROM files WHERE folder = new.id);
  END;
  CREATE TRIGGER folder_replaced AFTER UPDATE OF inode ON folders WHEN old.inode IS NOT new.inode BEGIN
    UPDATE known_files SET settled = 0 WHERE file IN (SELECT id FROM files WHERE folder = new.id);
  END;
  CREATE TRIGGER known_added AFTER INSERT ON known_files WHEN new.file IS NOT NULL BEGIN ${NOTE_FOLDER}; END;
  CREATE TRIGGER known_placed AFTER UPDATE OF file ON known_files WHEN new.file IS NOT NULL BEGIN ${NOTE_FOLDER}; END;
  CREATE TRIGGER removed_edited AFTER UPDATE OF stamp ON files WHEN new.kept_out IS NOT NULL AND old.stamp != new.stamp BEGIN
    UPDATE known_files SET unhashed = 1 WHERE file = new.id AND removed = 'file';
  END;
  CREATE TRIGGER known_unsettled AFTER UPDATE OF settled ON known_files WHEN old.settled AND NOT new.settled BEGIN
    UPDATE known_files SET hash = coalesce(seen.hash, known_files.hash), since = max(since, old.file), modified = seen.modified,
      bytes = coalesce(seen.read_bytes, iif(known_files.hash IS NULL, seen.bytes, known_files.bytes))
    FROM (SELECT hash, contents.bytes AS read_bytes, files.bytes, modified FROM files
      LEFT JOIN contents ON contents.id = content WHERE files.id = old.file) AS seen
    WHERE id = new.id;
  END;
  CREATE TRIGGER known_moved AFTER UPDATE OF path ON known_files WHEN old.path != new.path BEGIN
    DELETE FROM former_paths WHERE library = old.library AND path IN (old.path, new.path);
    INSERT INTO former_paths VALUES (old.library, old.path, old.id, unixepoch() * 1000);
  END;

  CREATE TRIGGER file_found AFTER INSERT ON files
  WHEN EXISTS (SELECT 1 FROM known_files INDEXED BY removed_by_inode WHERE library = new.library AND removed = 'file') AND (
    ${HAS_REMOVED_INODE}
    OR EXISTS (SELECT 1 FROM known_files INDEXED BY known_by_path WHERE library = new.library AND path = new.path AND removed = 'file')
    OR EXISTS (SELECT 1 FROM known_files INDEXED BY removed_by_bytes WHERE library = new.library AND removed = 'file' AND bytes = new.bytes)
    OR ${IS_BESIDE_REMOVED})
  BEGIN
    UPDATE files SET kept_out = 'unsure' WHERE id = new.id;
  END;
  -- A removed folder may be anywhere in its source until the scan ends. A member's container has been let in already.
  CREATE TRIGGER file_found_near_removed_folder AFTER INSERT ON files
  WHEN EXISTS (SELECT 1 FROM known_files INDEXED BY removed_folders WHERE library = new.library AND removed = 'folder')
    AND instr(coalesce(new.inode, ''), '/') = 0
    AND EXISTS (SELECT 1 FROM folders CROSS JOIN sources ON sources.id = source CROSS JOIN known_files AS known INDEXED BY removed_folders
      WHERE folders.id = new.folder AND known.library = new.library AND removed = 'folder'
        AND known.path > sources.path AND substr(known.path, 1, length(sources.path)) = sources.path)
  BEGIN
    UPDATE files SET kept_out = 'unsure' WHERE id = new.id;
  END;
  CREATE TRIGGER file_replaced AFTER UPDATE OF inode ON files
  WHEN old.inode IS NOT new.inode AND (new.kept_out IS NOT NULL OR ${HAS_REMOVED_INODE}
    OR EXISTS (SELECT 1 FROM folders CROSS JOIN known_files INDEXED BY removed_by_folder
      WHERE folders.id = new.folder AND library = new.library AND removed = 'file' AND folder_inode = folders.inode
        AND tail = substr(new.path, length(folders.path) + 1))) BEGIN
    UPDATE files SET kept_out = 'unsure' WHERE id = new.id;
  END;
  CREATE TRIGGER file_kept_out AFTER UPDATE OF kept_out ON files WHEN old.kept_out IS NULL AND new.kept_out IS NOT NULL BEGIN
    DELETE FROM recordings WHERE file = new.id;
    UPDATE files SET content = NULL, pending = NULL, problem_code = NULL, problem_message = NULL WHERE id = new.id;
    UPDATE contents SET left_from = new.path, left_at = unixepoch() * 1000 WHERE id = old.content AND files = 0;
  END;

  UPDATE known_files SET settled = 0 WHERE file IN (SELECT files.id FROM folders CROSS JOIN files ON folder = folders.id WHERE offline)
`;
