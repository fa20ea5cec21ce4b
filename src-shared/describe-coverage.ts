import type { Answer, Coverage } from "./contract/answer.ts";

/** "26 of 240 rows", or "all 240 rows". */
export function describeShare({ read, of, unit }: Coverage): string {
  const all = `${of.toLocaleString("en")} ${of === 1 ? unit.slice(0, -1) : unit}`;
  if (read < of) return `${read.toLocaleString("en")} of ${all}`;
  return of === 1 ? `the whole ${unit.slice(0, -1)}` : `all ${all}`;
}

export function describeCoverage(coverage: Coverage): string {
  const { read, of, unit } = coverage;
  if (unit !== "files" || read === of) return `Read ${describeShare(coverage)}.`;
  return read === 0
    ? `Read only passages of the ${of.toLocaleString("en")} files, so something may be missing.`
    : `Read ${describeShare(coverage)} in full.`;
}

/** What stands beneath an answer. A calculation, and a line for each file, say in their own text how much was read. */
export function remarksOn({ method, coverage, notice }: Pick<Answer, "method" | "coverage" | "notice">): string {
  const isSaid = method === "computed" || method === "each-file";
  return [coverage && !isSaid && describeCoverage(coverage), notice].filter(Boolean).join(" ");
}
