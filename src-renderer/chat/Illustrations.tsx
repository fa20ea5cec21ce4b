import type { ReactNode } from "react";
import type { Illustration } from "../../src-shared/contract/answer.ts";
import { useCall } from "../data/use-call.ts";
import { SourceName } from "../search/SourceName.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { stretchKey } from "../viewer/viewing.ts";

/** In pixels: twice as wide as it is shown at most. */
const WIDTH = 1200;

function CutOut({
  all,
  index,
  illustration,
}: {
  all: Illustration[];
  index: number;
  illustration: Illustration;
}): ReactNode {
  const { library, go } = useWorkspace();
  const { path, version, page, box, quote } = illustration;
  const { data: image, error } = useCall("documents.page", { library, path, version, page, box, width: WIDTH });
  return (
    <figure className="illustration">
      {image && (
        <button
          type="button"
          title="Open its page"
          onClick={() => go({ viewing: { kind: "Passage", stops: all, index } })}
        >
          <img src={image.dataUrl} alt={quote} draggable={false} />
        </button>
      )}
      {!image && !error && <span className="spinner" />}
      {error && <p className="caption">The figure can't be shown. {error.message}</p>}
      <figcaption>
        <SourceName location={illustration} among={all} />
        <span className="clamp footnote-quote" dir="auto">
          {quote}
        </span>
      </figcaption>
    </figure>
  );
}

/** The charts, diagrams and pictures that an answer rests on, cut from their pages. */
export function Illustrations({ all }: { all: Illustration[] }): ReactNode {
  return all.map((each, index) => <CutOut key={stretchKey(each)} all={all} index={index} illustration={each} />);
}
