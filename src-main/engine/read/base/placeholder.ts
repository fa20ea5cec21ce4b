import type fs from "node:fs";

/** NTFS and APFS keep a small file inside its own record, where it takes no blocks either. */
const LARGEST_INLINE_FILE = 16 * 1024;
const ICLOUD_STUB = /^\..+\.icloud$/;

/** Whether a sync service has left the file's content in the cloud. Reading such a file would download it. */
export function isPlaceholder(
  name: string,
  { size, blocks }: Pick<fs.Stats, "size" | "blocks">,
  platform: NodeJS.Platform = process.platform,
): boolean {
  // On Linux it is network and FUSE mounts that report no blocks, for files that are really there.
  return ICLOUD_STUB.test(name) || (platform !== "linux" && blocks === 0 && size > LARGEST_INLINE_FILE);
}
