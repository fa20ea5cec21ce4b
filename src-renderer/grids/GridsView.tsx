import "./grids.css";
import { Plus, Table2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { FilterChips } from "../filters/FilterBar.tsx";
import { NoFiles } from "../library/NoFiles.tsx";
import { isEmpty, useStatus } from "../library/use-library.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Empty, Failed } from "../ui/Notice.tsx";
import { Page } from "../ui/Page.tsx";
import { GridDialog } from "./GridDialog.tsx";
import { GridPage } from "./GridPage.tsx";

const MOST_CHIPS = 4;

function GridList(): ReactNode {
  const { library, go } = useWorkspace();
  const status = useStatus();
  const { data, error } = useCall("grids.list", { library });
  const [making, setMaking] = useState(false);
  const make = (
    <Button variant="primary" icon={Plus} onClick={() => setMaking(true)}>
      New grid
    </Button>
  );
  const start =
    status && isEmpty(status) ? (
      <NoFiles />
    ) : (
      <Empty icon={Table2} title="Ask every file at once" actions={make}>
        Each file becomes a row, and each question a column. Every value leads to the words it came from.
      </Empty>
    );

  return (
    <Page
      title="Grids"
      lead="The same questions, put to each contract, invoice or paper in a folder."
      actions={data && data.grids.length > 0 && make}
    >
      <Failed error={error} />
      {data?.grids.length === 0 && start}
      <ul className="stack" aria-label="Grids">
        {data?.grids.map(({ id, name, columns, filter = {}, paused }) => (
          <li key={id}>
            <button type="button" className="card grid-card" onClick={() => go({ gridId: id })}>
              <span className="row">
                <strong className="grow truncate" dir="auto">
                  {name}
                </strong>
                {paused && <span className="badge">Paused</span>}
                {(filter.paths?.length ?? 0) <= MOST_CHIPS && <FilterChips filter={filter} />}
              </span>
              <bdi className="muted truncate">{columns.map((column) => column.name).join(" · ")}</bdi>
            </button>
          </li>
        ))}
      </ul>
      {making && <GridDialog onClose={() => setMaking(false)} />}
    </Page>
  );
}

export default function GridsView(): ReactNode {
  const { gridId } = useWorkspace();
  return gridId === undefined ? <GridList /> : <GridPage key={gridId} id={gridId} />;
}
