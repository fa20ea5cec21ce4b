import { MessageSquareText, SlidersHorizontal, Trash2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { BriefRow, Grid } from "../../src-shared/contract/grids.ts";
import { ExportMenu } from "../computed/ExportMenu.tsx";
import { useHost } from "../host/host.ts";
import { focusSoon } from "../shell/use-commands.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { GridDialog } from "./GridDialog.tsx";

/** An export has the rows that are `shown`, in their order. */
export function GridActions({ grid, shown }: { grid: Grid; shown: BriefRow[] }): ReactNode {
  const { client } = useHost();
  const { library, go } = useWorkspace();
  const prompt = usePrompt();
  const [changing, setChanging] = useState(false);
  const { id, name, filter = {} } = grid;

  function askAbout(): void {
    go({ view: "chat", chatId: undefined, chatFilter: filter });
    focusSoon("question");
  }

  function remove(): void {
    void prompt({
      title: `Delete ${name}?`,
      message: "Its cells and your corrections are deleted. The files stay as they are.",
      action: "Delete",
      danger: true,
      submit: () =>
        client.call("grids.remove", { library, id }).then(() => go({ gridId: undefined, viewing: undefined })),
    });
  }

  return (
    <>
      <Button small icon={SlidersHorizontal} onClick={() => setChanging(true)}>
        Change
      </Button>
      <Button small icon={MessageSquareText} onClick={askAbout}>
        Ask about it
      </Button>
      <ExportMenu
        done={shown.length < grid.rows.length ? "The rows that are shown are exported." : "The grid is exported."}
        write={(format) => client.call("grids.export", { library, id, format, paths: shown.map(({ path }) => path) })}
      />
      <IconButton small icon={Trash2} label="Delete the grid" onClick={remove} />
      {changing && <GridDialog grid={grid} onClose={() => setChanging(false)} />}
    </>
  );
}
