import type { Grid } from "../../src-shared/contract/grids.ts";
import { isRead } from "../../src-shared/describe-cell.ts";
import { GRID_LIMITS } from "../../src-shared/grid-columns.ts";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { fileName } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import type { CellCommand, Place } from "./GridTable.tsx";

export type ObeyCommand = (command: CellCommand, place: Place) => Promise<void>;

/** What a key or a button does to a cell. `confirm` on a confirmed cell takes that back. */
export function useCellCommands({ id, columns, rows }: Grid): ObeyCommand {
  const { client } = useHost();
  const { library, go } = useWorkspace();
  const [act, prompt] = [useAction(), usePrompt()];

  return async (command, { path, column: at }) => {
    const [column, cell] = [columns[at], rows.find((row) => row.path === path)?.cells[at]];
    if (command === "open") {
      const stops = cell ? (await act("grids.row", { library, id, path }))?.cells[at]?.citations : undefined;
      return go({ viewing: stops?.length ? { kind: "Citation", stops, index: 0 } : { path } });
    }
    if (!column || !cell) return;
    const place = { library, id, path, column: column.id };
    if (command === "correct") {
      const hint = column.choices?.join(", ") ?? "Leave it empty if the file doesn't say.";
      await prompt({
        title: `Correct ${fileName(path)}`,
        fields: [
          {
            name: "value",
            label: column.name,
            hint,
            initial: cell.value,
            optional: true,
            maxLength: GRID_LIMITS.valueLength,
          },
        ],
        action: "Save",
        submit: ({ value = "" }) => client.call("grids.confirm", { ...place, value }),
      });
    } else if (cell.confirmed) {
      const message = `“${cell.value}” gives way to what Footnote reads in the file.`;
      if (
        cell.by !== "user" ||
        (await prompt({ title: "Drop your correction?", message: cell.found ? message : undefined, action: "Drop it" }))
      )
        await act("grids.confirm", { ...place, value: null });
    } else if (isRead(cell)) await act("grids.confirm", { ...place, value: cell.value });
  };
}
