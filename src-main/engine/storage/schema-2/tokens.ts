/** Format 1 kept no record of revoked tokens. This tells which of an older backup's had gone by the upgrade. */
export const TOKENS_AT_UPGRADE = `
  INSERT INTO settings VALUES ('tokens.atUpgrade', json_object(
    'hashes', (SELECT json_group_array(hash) FROM tokens),
    'folders', (SELECT json_group_array(folder) FROM libraries)))
`;
