import { Plus } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Column } from "../../src-shared/contract/columns.ts";
import type { Grid } from "../../src-shared/contract/grids.ts";
import { GRID_LIMITS } from "../../src-shared/grid-columns.ts";
import { STARTING_COLUMNS } from "../../src-shared/starting-columns.ts";
import { messageOf } from "../data/failure.ts";
import { FilterBar } from "../filters/FilterBar.tsx";
import { filterOrNone } from "../filters/filter.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Field } from "../ui/Fields.tsx";
import { count } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { ColumnFields } from "./ColumnFields.tsx";
import { faultIn, fromDraft, toDraft, withChangesSince } from "./column-drafts.ts";

/** Makes a grid, or changes the one that it is given. */
export function GridDialog({ grid, onClose }: { grid?: Grid; onClose(): void }): ReactNode {
  const { client } = useHost();
  const { library, go } = useWorkspace();
  const [name, setName] = useState(grid?.name ?? "");
  const [filter, setFilter] = useState(grid?.filter ?? {});
  const [drafts, setDrafts] = useState(() => grid?.columns.map(toDraft) ?? [toDraft()]);
  const [failure, setFailure] = useState<string>();
  const [saving, setSaving] = useState(false);
  const [opened] = useState(grid?.columns ?? []);
  const [keepConfirmed, setKeepConfirmed] = useState(false);
  const columns = withChangesSince(drafts.map(fromDraft), opened, grid?.columns ?? []);
  const confirmedWhere = (test: (edited: Column | undefined, column: Column) => boolean): number => {
    const counts = grid?.columns.map((column) =>
      test(
        columns.find(({ id }) => id === column.id),
        column,
      ),
    );
    return grid?.rows.flatMap(({ cells }) => cells.filter((cell, at) => cell.confirmed && counts?.[at])).length ?? 0;
  };
  const lost = confirmedWhere((edited) => !edited);
  const setAside = confirmedWhere((edited, { question }) => edited !== undefined && edited.question !== question);

  function addReady(kind: string, ready: Column[]): void {
    const kept = drafts.filter((draft) => draft.name || draft.question);
    setDrafts([...kept, ...ready.filter((column) => !kept.some((own) => own.name === column.name)).map(toDraft)]);
    setName(name || kind);
  }

  async function save(): Promise<void> {
    const plan = { library, name: name.trim(), filter, columns };
    const fault = plan.name ? faultIn(plan.columns) : "Give the grid a name.";
    if (fault) throw new Error(fault);
    if (grid)
      await client.call("grids.update", {
        ...plan,
        id: grid.id,
        columns: columns.map((column) => ({ ...column, keepConfirmed })),
        removeColumns: opened.map(({ id }) => id).filter((id) => !columns.some((column) => column.id === id)),
      });
    else go({ gridId: (await client.call("grids.create", plan)).id });
    onClose();
  }

  return (
    <Dialog wide title={grid ? "Change the grid" : "New grid"} onClose={onClose}>
      <form
        className="stack grid-form"
        onSubmit={(event) => {
          event.preventDefault();
          setSaving(true);
          save()
            .catch((error: unknown) => setFailure(messageOf(error)))
            .finally(() => setSaving(false));
        }}
      >
        <Field label="Name of the grid">
          {(control) => (
            <input
              {...control}
              required
              dir="auto"
              maxLength={GRID_LIMITS.nameLength}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
          )}
        </Field>
        <div className="row">
          <strong>Rows</strong>
          {!filterOrNone(filter) && <span className="muted">Every file in the library</span>}
          <FilterBar filter={filter} onChange={setFilter} />
        </div>
        <div className="row">
          <strong>Columns</strong>
          <span className="muted">Start with</span>
          {Object.entries(STARTING_COLUMNS).map(([kind, ready]) => (
            <button key={kind} type="button" className="chip" onClick={() => addReady(kind, ready)}>
              {kind}
            </button>
          ))}
        </div>
        {drafts.map((draft, at) => (
          <ColumnFields
            key={draft.key}
            column={draft}
            number={at + 1}
            onChange={(changed) => setDrafts(drafts.with(at, changed))}
            onRemove={() => setDrafts(drafts.toSpliced(at, 1))}
          />
        ))}
        {lost > 0 && <Notice tone="warning">Saving deletes {count(lost, "cell")} that you confirmed.</Notice>}
        {setAside > 0 && (
          <>
            <Notice tone="warning">
              You confirmed {count(setAside, "cell")} for the earlier question. What you confirmed is set aside, and
              comes back with that question.
            </Notice>
            <label className="prompt-tick">
              <input type="checkbox" checked={keepConfirmed} onChange={() => setKeepConfirmed(!keepConfirmed)} />
              The question is only reworded, so keep it
            </label>
          </>
        )}
        {failure && <Notice tone="error">{failure}</Notice>}
        <div className="row">
          <Button icon={Plus} onClick={() => setDrafts([...drafts, toDraft()])}>
            Add a column
          </Button>
          <span className="grow" />
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={saving}>
            {grid ? "Save" : "Make the grid"}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
