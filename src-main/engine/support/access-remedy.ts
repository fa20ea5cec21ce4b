/** What to do about a file or folder that the system keeps Footnote out of. */
export function accessRemedy(platform: NodeJS.Platform = process.platform): string {
  return platform === "darwin"
    ? "Allow it in System Settings, under Privacy & Security, Files & Folders."
    : "Give it read access.";
}
