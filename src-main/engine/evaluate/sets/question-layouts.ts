import { delimitedRecords } from "../../read/formats/csv/csv.ts";

/** What stands for one question, and the line that it starts on. Without a value, it is broken JSON. */
export interface Entry {
  line: number;
  value?: unknown;
}

const COLUMNS: Record<string, RegExp> = {
  question: /^(?:questions?|query)$/,
  answer: /^(?:(?:expected|reference) )?answers?$|^ground truth$/,
  file: /^(?:file(?: ?name)?|source|document)$/,
  page: /^page$/,
  quote: /^quote$/,
  id: /^id$/,
};

function parseJson(text: string): unknown {
  try {
    // Data frames write null for a field that has no value.
    return JSON.parse(text, (_, field: unknown) => field ?? undefined);
  } catch {
    return undefined;
  }
}

/** Objects one after another, each on one line or on several. */
function* objects(lines: readonly string[]): Generator<Entry> {
  for (let at = 0; at < lines.length; at++) {
    const [line, start] = [lines[at] ?? "", at];
    if (!line.trim()) continue;
    let value = parseJson(line);
    if (value === undefined && line.startsWith("{")) {
      while (at + 1 < lines.length && !lines[at + 1]?.startsWith("{") && !lines[at]?.startsWith("}")) at++;
      value = parseJson(lines.slice(start, at + 1).join("\n"));
    }
    yield { line: start + 1, value };
  }
}

function tableEntries(text: string, lines: readonly string[]): Entry[] | undefined {
  const [header = [], ...rows] = delimitedRecords(text);
  const fields = header.map((name) =>
    Object.keys(COLUMNS).find((field) => COLUMNS[field]?.test(name.trim().toLowerCase().replaceAll("_", " "))),
  );
  if (!fields.includes("question")) return undefined;
  return rows.flatMap((row, at) => {
    // Under a single name, a comma is part of the question.
    const cells = header.length === 1 && row.length > 1 ? [lines[at + 1] ?? ""] : row;
    const filled = cells.flatMap((cell, column) =>
      cell.trim() && fields[column] ? [[fields[column], cell.trim()]] : [],
    );
    return filled.length > 0 ? { line: at + 2, value: Object.fromEntries(filled) } : [];
  });
}

/** From JSON lines, a JSON list, a table with a column of questions, or a plain list. A JSON list counts its items as lines. */
export function entriesIn(text: string, lines: readonly string[]): Entry[] {
  const whole = /^\s*[[{]/.test(text) ? parseJson(text) : undefined;
  const listed = whole instanceof Object && "questions" in whole ? whole.questions : whole;
  if (Array.isArray(listed))
    return listed.map((value, at) => ({
      line: at + 1,
      value: typeof value === "string" ? { question: value } : (value ?? {}),
    }));
  if (/^\s*(?:\{|\[\s*[{"])/m.test(text.slice(0, 2000)))
    return whole ? [{ line: 1, value: whole }] : [...objects(lines)];
  const withoutMarker = (line: string): string => line.replace(/^\s*(?:[-*•]|\d+[.)])\s+/, "");
  return (
    tableEntries(text, lines) ??
    lines.flatMap((line, at) => (line.trim() ? { line: at + 1, value: { question: withoutMarker(line) } } : []))
  );
}
