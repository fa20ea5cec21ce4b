import type { Commands } from "../command.ts";

/** By a command's first word, in the order of the help. Only the one that runs is loaded. */
export const COMMAND_FILES: Record<string, () => Promise<{ commands: Commands }>> = {
  add: () => import("./add.ts"),
  sync: () => import("./sync.ts"),
  ask: () => import("./ask.ts"),
  search: () => import("./search.ts"),
  tables: () => import("./tables.ts"),
  read: () => import("./read.ts"),
  status: () => import("./status.ts"),
  files: () => import("./files.ts"),
  remove: () => import("./remove.ts"),
  tags: () => import("./tags.ts"),
  pause: () => import("./pause.ts"),
  resume: () => import("./pause.ts"),
  libraries: () => import("./libraries.ts"),
  models: () => import("./models.ts"),
  eval: () => import("./eval.ts"),
  serve: () => import("./serve.ts"),
  mcp: () => import("./mcp.ts"),
  tokens: () => import("./tokens.ts"),
  settings: () => import("./settings.ts"),
  backup: () => import("./backup.ts"),
  restore: () => import("./backup.ts"),
};
