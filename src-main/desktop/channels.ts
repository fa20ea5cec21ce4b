/** The names of the IPC channels. The preload can import nothing, so it spells them out against this type. */
export type Channel =
  | "call"
  | "cancel"
  | "event"
  | "pick"
  | "pick-backup-target"
  | "save-file"
  | "open-file"
  | "open-api-reference"
  | "menu";
