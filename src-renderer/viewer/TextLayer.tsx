import { memo, type NamedExoticComponent, type ReactNode } from "react";
import { boxWithin, type LaidBlock } from "./boxes.ts";
import { measureText } from "./measure-text.ts";

interface Props {
  blocks: readonly LaidBlock[];
  /** Of the page, in pixels. */
  width: number;
  height: number;
}

/** Unseen words over those of the picture, to select. Together they hold each block's text exactly. */
export const TextLayer: NamedExoticComponent<Props> = memo(function TextLayer({
  blocks,
  width,
  height,
}: Props): ReactNode {
  function wordsOf({ text, spans, index: block }: LaidBlock): ReactNode {
    const words = spans.flatMap((span) =>
      [...text.slice(span.from, span.to).matchAll(/\S+\s*/g)].map(({ 0: word, index }) => {
        const start = span.from + index;
        return { start, word, box: boxWithin(span, start, start + word.length) };
      }),
    );
    return words.map(({ start, word, box }, at) => {
      const size = box.height * height;
      const scale = `${(box.width * width) / (measureText(word) * size || 1)} 1`;
      const style = { marginLeft: box.left * width, marginTop: box.top * height, fontSize: size, scale };
      const between = `${text}\n`.slice(start + word.length, words[at + 1]?.start);
      return (
        <span key={`${block} ${start}`} className="word" data-block={block} style={style}>
          {word}
          {between && <i>{between}</i>}
        </span>
      );
    });
  }
  return <div className="text-layer">{blocks.flatMap(wordsOf)}</div>;
});
