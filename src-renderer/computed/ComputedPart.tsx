import "./computed.css";
import { SlidersHorizontal, Tags } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Answer } from "../../src-shared/contract/answer.ts";
import type { TableQuery } from "../../src-shared/contract/tables.ts";
import { hasTable } from "../../src-shared/show-value.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { CategoriesDialog } from "./CategoriesDialog.tsx";
import { ExportMenu } from "./ExportMenu.tsx";
import { QueryDialog } from "./QueryDialog.tsx";
import { ResultTable } from "./ResultTable.tsx";

interface Props {
  answer: Pick<Answer, "computation" | "proposal">;
  onAsk(question: string, query: TableQuery): void;
}

/** Beneath a computed answer's words: its table, and the ways to change and export it. */
export function ComputedPart({ answer: { computation, proposal }, onAsk }: Props): ReactNode {
  const { library } = useWorkspace();
  const { client } = useHost();
  const [changing, setChanging] = useState(false);
  const [sorting, setSorting] = useState(false);
  const query = computation?.query ?? proposal;
  if (!query) return null;

  return (
    <>
      {computation && hasTable(computation) && <ResultTable computation={computation} />}
      <div className="row">
        <Button small icon={SlidersHorizontal} onClick={() => setChanging(true)}>
          {computation ? "Change the working" : "Set out the working"}
        </Button>
        {computation?.ledger && (
          <Button small icon={Tags} onClick={() => setSorting(true)}>
            Categories
          </Button>
        )}
        {computation && (
          <ExportMenu
            done="The result is exported."
            write={(format) => client.call("tables.export", { library, query, format, shown: computation })}
          />
        )}
      </div>
      {changing && <QueryDialog query={query} onAsk={onAsk} onClose={() => setChanging(false)} />}
      {sorting && (
        <CategoriesDialog
          tables={query.tables}
          onAskAgain={() => onAsk(computation?.description.replace(/: [^:]*$/, "") ?? "", query)}
          onClose={() => setSorting(false)}
        />
      )}
    </>
  );
}
