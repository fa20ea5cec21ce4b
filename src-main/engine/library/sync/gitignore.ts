import fs from "node:fs";
import path from "node:path";
import ignore, { type Ignore } from "ignore";
import { diskPath, statIfPossible } from "./paths.ts";

export const GITIGNORE = ".gitignore";
const LARGEST_BYTES = 1024 * 1024;

/** The rules of one `.gitignore` file. */
export interface GitRules {
  /** Its folder from the source's root, with a slash at the end. */
  base: string;
  text: string;
  matcher: Ignore;
}

/** Nothing, where the file can't be read. */
export function readGitRules(folder: string, base: string): GitRules | undefined {
  const file = path.join(folder, GITIGNORE);
  const stats = statIfPossible(file);
  if (!stats?.isFile() || stats.size > LARGEST_BYTES) return undefined;
  try {
    const text = fs.readFileSync(diskPath(file), "utf8");
    return { base, text, matcher: ignore({ allowRelativePaths: true }).add(text) };
  } catch {
    return undefined;
  }
}

/** As in git, the nearest file that has a rule for a path decides. `rules` run from the root down. */
export function isGitIgnored(rules: readonly GitRules[], relative: string): boolean {
  const verdicts = rules.map(({ base, matcher }) => matcher.test(relative.slice(base.length)));
  return verdicts.findLast(({ ignored, unignored }) => ignored || unignored)?.ignored ?? false;
}
