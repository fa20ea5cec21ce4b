import { useVirtualizer } from "@tanstack/react-virtual";
import { MessageSquareText, RefreshCw, SearchX, Tag, Trash2, X } from "lucide-react";
import { type ReactNode, useCallback, useLayoutEffect, useRef, useState } from "react";
import type { InputOf } from "../../src-shared/contract/index.ts";
import { CHUNK, useCall, useChunks } from "../data/use-call.ts";
import { useWorkspace, type Whereabouts } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { SearchBox } from "../ui/Fields.tsx";
import { count, formatNumber } from "../ui/format.ts";
import { Empty, Failed, Notice } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { FILE_STATES, FileRow } from "./FileRow.tsx";
import { useFileActions } from "./use-file-actions.ts";
import { useStatus } from "./use-library.ts";
import { useSelection } from "./use-selection.ts";

const ROW_HEIGHT = 57;

interface Selection {
  selected: string[];
  onSelect(paths: string[]): void;
}

function Rows({
  query,
  total,
  selected,
  onSelect,
}: Selection & { query: InputOf<"files.list">; total: number }): ReactNode {
  const scroller = useRef<HTMLDivElement>(null);
  const list = useVirtualizer({
    count: total,
    getScrollElement: () => scroller.current,
    estimateSize: () => ROW_HEIGHT,
    overscan: 6,
  });
  const items = list.getVirtualItems();
  const chunkOf = useChunks(
    "files.list",
    query,
    items.map(({ index }) => index),
  );
  // A row that moves up keeps its height, so nothing else would measure it in its new place.
  const shown = items.map(({ index }) => chunkOf(index)?.files[index % CHUNK]?.path).join("\n");
  useLayoutEffect(() => {
    if (!shown) return;
    for (const row of scroller.current?.querySelectorAll<HTMLElement>("li[data-index]") ?? [])
      list.resizeItem(Number(row.dataset.index), row.offsetHeight);
  }, [shown, list]);
  const toggle = useCallback(
    (path: string): void =>
      onSelect(selected.includes(path) ? selected.filter((other) => other !== path) : [...selected, path]),
    [selected, onSelect],
  );

  return (
    <div ref={scroller} className="card file-list">
      <ul aria-label="Files" style={{ height: list.getTotalSize() }}>
        {items.map(({ index, start }) => {
          const file = chunkOf(index)?.files[index % CHUNK];
          return (
            <li
              key={file?.path ?? index}
              ref={list.measureElement}
              data-index={index}
              aria-setsize={total}
              aria-posinset={index + 1}
              style={{ top: start, minHeight: ROW_HEIGHT }}
            >
              {file && <FileRow file={file} selected={selected.includes(file.path)} onToggle={toggle} />}
            </li>
          );
        })}
      </ul>
    </div>
  );
}

function SelectionBar({ selected, onSelect }: Selection): ReactNode {
  const actions = useFileActions();
  return (
    <div className="row selection-bar">
      <IconButton small icon={X} label="Clear the selection" onClick={() => onSelect([])} />
      <strong className="grow">{formatNumber(selected.length)} selected</strong>
      <Button small icon={MessageSquareText} onClick={() => actions.askAbout(selected)}>
        Ask about these
      </Button>
      <Button small icon={Tag} onClick={() => actions.tag(selected)}>
        Tag
      </Button>
      <Button small icon={RefreshCw} onClick={() => actions.reindex(selected)}>
        Read again
      </Button>
      <Button small icon={Trash2} onClick={async () => (await actions.remove(selected)) && onSelect([])}>
        Remove
      </Button>
    </div>
  );
}

export function FileList(): ReactNode {
  const { library, fileState, go } = useWorkspace();
  const [typed, setTyped] = useState("");
  const [chosenTag, setTag] = useState("");
  const tags = Object.keys(useCall("stats", { library }).data?.tags ?? {});
  const tag = tags.includes(chosenTag) ? chosenTag : "";
  const [selected, setSelected] = useSelection();
  const match = useDebounced(typed.trim());
  const query = { library, name: match || undefined, state: fileState || undefined, tag: tag || undefined };
  const { data, error } = useCall("files.list", { ...query, offset: 0, limit: CHUNK }, { keepPrevious: true });
  const problems = useStatus()?.problems ?? 0;

  return (
    <div className="files">
      {problems > 0 && fileState !== "problem" && (
        <Notice
          tone="warning"
          action={
            <Button small onClick={() => go({ fileState: "problem" })}>
              See why
            </Button>
          }
        >
          {count(problems, "file")} {problems === 1 ? "was" : "were"} not read.
        </Notice>
      )}
      {selected.length > 0 ? (
        <SelectionBar selected={selected} onSelect={setSelected} />
      ) : (
        <div className="row">
          <SearchBox className="grow" label="Find a file by name" value={typed} onChange={setTyped} />
          {tags.length > 0 && (
            <select aria-label="Tag" value={tag} onChange={(event) => setTag(event.target.value)}>
              <option value="">Any tag</option>
              {tags.map((name) => (
                <option key={name}>{name}</option>
              ))}
            </select>
          )}
          <select
            aria-label="State"
            value={fileState}
            onChange={(event) => go({ fileState: event.target.value as Whereabouts["fileState"] })}
          >
            <option value="">All files</option>
            {Object.entries(FILE_STATES).map(([state, label]) => (
              <option key={state} value={state}>
                {label}
              </option>
            ))}
          </select>
        </div>
      )}
      <Failed error={error} />
      {data?.total === 0 && (match || fileState || tag) ? (
        <Empty icon={SearchX} title="No such file">
          Try another name, or choose “All files”.
        </Empty>
      ) : (
        data && (
          <Rows
            key={JSON.stringify(query)}
            query={query}
            total={data.total}
            selected={selected}
            onSelect={setSelected}
          />
        )
      )}
    </div>
  );
}
