import "./computed.css";
import { Download, SlidersHorizontal } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Answer } from "../../src-shared/contract/answer.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { hasTable } from "../../src-shared/show-value.ts";
import { useAction } from "../data/use-action.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Menu } from "../ui/Menu.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { QueryDialog } from "./QueryDialog.tsx";
import { ResultTable } from "./ResultTable.tsx";

const FORMATS = { xlsx: "Excel workbook", csv: "CSV file" } as const;

interface Props {
  answer: Pick<Answer, "computation" | "proposal">;
  onAsk(question: string, query: TableQuery): void;
}

/** Beneath a computed answer's words: its table, and the ways to change and export it. */
export function ComputedPart({ answer: { computation, proposal }, onAsk }: Props): ReactNode {
  const { library } = useWorkspace();
  const [act, disk, { say, attempt }] = [useAction(), useDisk(), useToasts()];
  const [changing, setChanging] = useState(false);
  const query = computation?.query ?? proposal;
  if (!query) return null;

  const save = async (format: keyof typeof FORMATS): Promise<void> => {
    const file = await act("tables.export", { library, query, format });
    if (!file) return;
    const bytes = Uint8Array.from(atob(file.base64), (character) => character.charCodeAt(0));
    if (await attempt(() => disk.saveFile(file.fileName, bytes))) say("The result is exported.");
  };

  return (
    <>
      {computation && hasTable(computation) && <ResultTable computation={computation} />}
      <div className="row">
        <Button small icon={SlidersHorizontal} onClick={() => setChanging(true)}>
          {computation ? "Change the working" : "Set out the working"}
        </Button>
        {computation && (
          <Menu
            label="Export"
            items={(["xlsx", "csv"] as const).map((format) => ({ label: FORMATS[format], run: () => save(format) }))}
            trigger={(props) => (
              <Button {...props} small icon={Download}>
                Export
              </Button>
            )}
          />
        )}
      </div>
      {changing && <QueryDialog query={query} onAsk={onAsk} onClose={() => setChanging(false)} />}
    </>
  );
}
