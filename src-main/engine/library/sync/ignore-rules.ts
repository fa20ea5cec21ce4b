/** What a new library leaves out, in the syntax of `.gitignore`. */
export const DEFAULT_IGNORE: readonly string[] = [
  // Hidden files and folders, `.git` and most lock files among them. A stub of iCloud's stands for a real file.
  ".*",
  "!.*.icloud",
  "node_modules/",
  "__pycache__/",
  "__MACOSX/",
  "$RECYCLE.BIN/",
  "System Volume Information/",
  "lost+found/",
  "Thumbs.db",
  "desktop.ini",
  // What editors and browsers keep beside a file while they work on it.
  "~$*",
  "*~",
  "\\#*#",
  "*.swp",
  "*.tmp",
  "*.lock",
  "*.part",
  "*.crdownload",
  "*.download",
];
