import { Table2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { GridPlan } from "../../src-shared/contract/columns.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { useToasts } from "../ui/Toasts.tsx";

function keyOf({ columns, filter }: GridPlan): string {
  return JSON.stringify([columns.map(({ question, type }) => [question, type]), filter ?? {}]);
}

/** Opens the grid that an answer stands for, and makes it the first time. */
export function OpenAsGrid({ plan }: { plan: GridPlan }): ReactNode {
  const { client } = useHost();
  const { library, go } = useWorkspace();
  const { attempt } = useToasts();
  const [opening, setOpening] = useState(false);

  async function open(): Promise<void> {
    const { grids } = await client.call("grids.list", { library });
    const known = grids.find((grid) => keyOf(grid) === keyOf(plan));
    go({ view: "grids", gridId: (known ?? (await client.call("grids.create", { library, ...plan }))).id });
  }

  return (
    <div className="row">
      <Button
        small
        icon={Table2}
        disabled={opening}
        onClick={() => {
          setOpening(true);
          void attempt(open).finally(() => setOpening(false));
        }}
      >
        Open as a grid
      </Button>
    </div>
  );
}
