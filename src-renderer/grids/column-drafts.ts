import type { Column } from "../../src-shared/contract/columns.ts";
import type { GridColumn } from "../../src-shared/contract/grids.ts";
import { GRID_LIMITS } from "../../src-shared/grid-columns.ts";
import { TONE_COLUMN } from "../../src-shared/starting-columns.ts";
import type { ColumnDraft } from "./ColumnFields.tsx";

type Saved = Column & { id?: number };

let nextKey = 0;

export function toDraft(column: Saved = { name: "", question: "" }): ColumnDraft {
  return { ...column, key: String(nextKey++), choices: column.choices?.join(", ") ?? "" };
}

export function fromDraft({ id, name, question, type, choices }: ColumnDraft): Saved {
  const listed = [...new Set(choices.split(",").map((choice) => choice.trim()))].filter(Boolean);
  return {
    id,
    name: name.trim(),
    question: type === "tone" ? TONE_COLUMN.question : question.trim(),
    type,
    choices: type === "choice" ? listed : undefined,
  };
}

/** The columns as edited from `opened`, with whatever someone else has made of the grid's meanwhile. */
export function withChangesSince(
  edited: readonly Saved[],
  opened: readonly GridColumn[],
  now: readonly GridColumn[],
): Saved[] {
  const asEdited = (column?: Saved): string => JSON.stringify(column && fromDraft(toDraft(column)));
  const own = edited.flatMap((column) => {
    const [before, current] = [opened, now].map((all) => all.find(({ id }) => id === column.id));
    if (before && asEdited(before) === asEdited(column)) return current ?? [];
    return { ...column, id: current?.id };
  });
  return [...own, ...now.filter((column) => !opened.some(({ id }) => id === column.id))];
}

/** What keeps these columns from being saved. */
export function faultIn(columns: readonly Saved[]): string | undefined {
  if (columns.length === 0) return "Add at least one column.";
  if (columns.length > GRID_LIMITS.columns) return `A grid has at most ${GRID_LIMITS.columns} columns. Remove some.`;
  for (const [at, { name, question, choices }] of columns.entries()) {
    if (!name || !question) return `Column ${at + 1} needs a name and a question.`;
    if (columns.slice(0, at).some((other) => other.name.toLowerCase() === name.toLowerCase()))
      return `Two columns are called “${name}”. Rename one.`;
    if (
      choices &&
      (choices.length < 2 ||
        choices.length > GRID_LIMITS.choices ||
        choices.some(({ length }) => length > GRID_LIMITS.choiceLength))
    )
      return `“${name}” needs 2 to ${GRID_LIMITS.choices} short choices, with commas between.`;
  }
  return undefined;
}
