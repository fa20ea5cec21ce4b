import { useVirtualizer } from "@tanstack/react-virtual";
import type { ReactNode } from "react";
import type { PlacedBlock } from "../../src-shared/contract/documents.ts";
import { describePlace, describeTime } from "../../src-shared/describe-place.ts";
import { useChunks } from "../data/use-call.ts";
import { Marked } from "../ui/Marked.tsx";
import type { Listening, Shown } from "./open-file.ts";
import { RowTable } from "./RowTable.tsx";
import { useGoal } from "./use-goal.ts";

const ESTIMATED_HEIGHT = 40;
/** An item's bullet or number, where that is a part of its text. */
const OWN_MARKER = /^(?:[•▪●◦■□○◆►➢✓☐☒·*–—-]|\(?(?:\d+(?:\.\d+)*|\p{L}|[ivxlc]+)[.)]|\d+(?:\.\d+)+|\[\d+\]) /iu;

/** Rows of one table that follow each other, or any one other block. */
type Group = { index: number; block?: PlacedBlock } | { key: string; rows: PlacedBlock[] };

function grouped(indexes: number[], blockAt: (index: number) => PlacedBlock | undefined): Group[] {
  const groups: Group[] = [];
  for (const index of indexes) {
    const block = blockAt(index);
    const last = groups.at(-1);
    if (!block?.cells) groups.push({ index, block });
    else if (last && "rows" in last && last.rows[0]?.table === block.table) last.rows.push(block);
    else {
      const pieces = groups.filter((group) => "rows" in group && group.rows[0]?.table === block.table).length;
      groups.push({ key: `table ${block.table} ${pieces}`, rows: [block] });
    }
  }
  return groups;
}

function placeOf(block: PlacedBlock | undefined): string {
  return block ? describePlace({ ...block, sheet: undefined, row: undefined }) : "";
}

/** Any document as clean text, and its rows as tables. Only what is near the screen is fetched and drawn. */
export function BlockList({ file, marks, goal, scroller, listening }: Shown & { listening?: Listening }): ReactNode {
  const { library, path, version, blockCount, tables = [] } = file;
  const list = useVirtualizer({
    count: blockCount,
    getScrollElement: () => scroller.current,
    estimateSize: () => ESTIMATED_HEIGHT,
    overscan: 12,
  });
  // The blocks stand in the normal flow, where the browser keeps the reader's place as heights become known.
  list.shouldAdjustScrollPositionOnItemSizeChange = () => false;
  useGoal(list, goal, goal?.block);

  const items = list.getVirtualItems();
  const indexes = items.map(({ index }) => index);
  const chunkOf = useChunks("documents.blocks", { library, path }, indexes, version);
  const blockAt = (index: number): PlacedBlock | undefined => {
    const blocks = chunkOf(index)?.blocks;
    return blocks?.[index - (blocks[0]?.index ?? 0)];
  };

  return (
    // biome-ignore lint/a11y/noNoninteractiveTabindex: the keyboard must be able to scroll it
    <section ref={scroller} className="blocks" aria-label="Text of the file" tabIndex={0}>
      <div className="spacer" style={{ height: items[0]?.start ?? 0 }} />
      {grouped(indexes, blockAt).map((group) => {
        if ("rows" in group) {
          const { key, rows } = group;
          const columns = tables[rows[0]?.table ?? -1]?.columns ?? [];
          return <RowTable key={key} columns={columns} rows={rows} marks={marks} measure={list.measureElement} />;
        }
        const { index, block } = group;
        if (!block) return <div key={`awaited ${index}`} className="spacer" style={{ height: ESTIMATED_HEIGHT }} />;
        const Tag = block.kind === "heading" ? "h3" : block.kind === "code" ? "pre" : "p";
        const before = blockAt(index - 1);
        const newPlace = (index === 0 || before) && placeOf(block) !== placeOf(before) && placeOf(block);
        return (
          <div
            key={index}
            ref={list.measureElement}
            data-index={index}
            data-block={index}
            data-place={describePlace(block)}
            className="block"
            data-timed={block.time !== undefined || undefined}
            aria-current={index === listening?.spoken ? "time" : undefined}
          >
            {block.time !== undefined ? (
              <button
                type="button"
                className="block-time"
                disabled={!listening}
                title={listening && "Play from here"}
                onClick={() => listening?.playFrom(index)}
              >
                {describeTime(block.time)}
              </button>
            ) : (
              newPlace && <p className="eyebrow block-place">{newPlace}</p>
            )}
            <Tag
              dir="auto"
              data-kind={block.kind}
              data-level={block.level}
              data-marked={OWN_MARKER.test(block.text) || undefined}
            >
              <Marked text={block.text} marks={marks} offset={block.start} />
            </Tag>
          </div>
        );
      })}
      <div className="spacer" style={{ height: list.getTotalSize() - (items.at(-1)?.end ?? 0) }} />
    </section>
  );
}
