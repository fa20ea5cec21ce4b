import { type ReactNode, useEffect, useMemo, useState } from "react";
import { describePlace } from "../../src-shared/describe-place.ts";
import { hasCode } from "../data/failure.ts";
import { useCall } from "../data/use-call.ts";
import type { Mark } from "../ui/Marked.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { boxesOf, layBlocks } from "./boxes.ts";
import { LockedPage } from "./LockedPage.tsx";
import { measureText } from "./measure-text.ts";
import type { OpenFile } from "./open-file.ts";
import { TextLayer } from "./TextLayer.tsx";

/** Pages are drawn in steps of this width, so that dragging the edge doesn't draw them again and again. */
const WIDTH_STEP = 400;
const MOST_WIDTH = 3000;
/** A page that is only scrolled past is not drawn. */
const SETTLE_MS = 60;

interface Props {
  file: OpenFile;
  marks: Mark[];
  page: number;
  width: number;
  /** Height over width, assumed until the page has been drawn. */
  shape: number;
  onShape(shape: number): void;
}

const percent = (fraction: number): string => `${fraction * 100}%`;

/** One page, under the highlighter and its text. */
export function PageImage({ file, marks, page, width, shape, onShape }: Props): ReactNode {
  const { library, path, version } = file;
  const [mounted, setMounted] = useState(false);
  useEffect(() => setMounted(true), []);
  const enabled = useDebounced(mounted, SETTLE_MS);
  const pixels = Math.min(MOST_WIDTH, Math.ceil((width * Math.max(1.5, devicePixelRatio)) / WIDTH_STEP) * WIDTH_STEP);
  const { data: image, error } = useCall(
    "documents.page",
    { library, path, page, width: pixels },
    { enabled, version, keepPrevious: true, forgetAfterMs: 10_000 },
  );
  const text = useCall("documents.blocks", { library, path, pages: [page], limit: 2000 }, { enabled, version }).data;
  // The picture comes first.
  const letters = useCall("documents.letters", { library, path, page }, { enabled: image !== undefined, version }).data;
  const blocks = useMemo(() => layBlocks(text?.blocks ?? [], letters?.runs ?? [], measureText), [text, letters]);
  const ownShape = image && image.height / image.width;
  useEffect(() => {
    if (ownShape) onShape(ownShape);
  }, [ownShape, onShape]);

  const height = Math.round(width * (ownShape ?? shape));
  return (
    <figure className="sheet" data-page={page} data-place={describePlace({ page })} style={{ width, height }}>
      {image && <img src={image.dataUrl} alt={`Page ${page}`} draggable={false} />}
      {image &&
        boxesOf(blocks, marks).map((box, index) => (
          <span
            key={index}
            data-mark={box.kind}
            style={{
              left: percent(box.left),
              top: percent(box.top),
              width: percent(box.width),
              height: percent(box.height),
            }}
          />
        ))}
      {image && <TextLayer blocks={blocks} width={width} height={height} />}
      {!image && !error && <span className="spinner" />}
      {hasCode(error, "locked") && <LockedPage path={path} />}
      {error && !hasCode(error, "locked") && (
        <Notice tone="error">{error.message} Choose Text to see what was read from it.</Notice>
      )}
    </figure>
  );
}
