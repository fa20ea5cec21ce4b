export { count } from "../../src-shared/count.ts";

export function formatNumber(value: number): string {
  return value.toLocaleString("en");
}

export function formatBytes(bytes: number): string {
  const units = ["bytes", "kB", "MB", "GB", "TB"];
  const power = Math.min(units.length - 1, Math.floor(Math.log10(Math.max(1, bytes)) / 3));
  const value = bytes / 1000 ** power;
  return `${value.toFixed(power > 1 && value < 10 ? 1 : 0)}\u00a0${units[power]}`;
}

export function formatDuration(seconds: number): string {
  if (seconds < 55) return `${Math.max(5, Math.ceil(seconds / 5) * 5)} s`;
  return seconds < 5400 ? `${Math.round(seconds / 60)} min` : `${formatNumber(Math.round(seconds / 3600))} h`;
}

export function formatTimeLeft(seconds: number): string {
  return `about ${formatDuration(seconds)} left`;
}

export function formatMilliseconds(milliseconds: number): string {
  return milliseconds < 1000 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

export function formatDate(time: number | string): string {
  return new Date(time).toLocaleDateString(undefined, { dateStyle: "medium" });
}

/** A backslash parts folders only in a Windows path; elsewhere it may stand in a name. */
function lastSeparator(path: string): number {
  return path.startsWith("/") ? path.lastIndexOf("/") : Math.max(path.lastIndexOf("/"), path.lastIndexOf("\\"));
}

export function fileName(path: string): string {
  return path.slice(lastSeparator(path) + 1) || path;
}

export function folderOf(path: string): string {
  return path.slice(0, Math.max(0, lastSeparator(path)));
}

/** As many of a path's folders as tell it from the others of its name. Nothing, where it has no namesake. */
function tellingFolders(path: string, among: readonly string[]): string {
  let [own, others] = [
    folderOf(path),
    among.filter((other) => other !== path && fileName(other) === fileName(path)).map(folderOf),
  ];
  const names: string[] = [];
  for (; own && others.length > 0; own = folderOf(own)) {
    const name = fileName(own);
    names.unshift(name);
    others = others.filter((other) => fileName(other) === name).map(folderOf);
  }
  return names.join("/");
}

/** "lease.pdf", or beside a namesake "2024/lease.pdf". */
export function nameAmong(path: string, among: readonly string[]): string {
  return [tellingFolders(path, among), fileName(path)].filter(Boolean).join("/");
}
