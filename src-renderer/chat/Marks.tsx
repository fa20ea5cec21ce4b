import { type ComponentProps, type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { createPortal } from "react-dom";
import type { Citation, Sentence } from "../../src-shared/contract/answer.ts";
import { FAULT_NAMES, faultOf } from "../../src-shared/describe-verdict.ts";
import { useCall } from "../data/use-call.ts";
import { SourceName } from "../search/SourceName.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { placeNear } from "../ui/place-near.ts";
import { isViewed } from "../viewer/viewing.ts";
import { describeSource } from "./notes.ts";

export const FAULT_LEGENDS = {
  contradicts: { sign: "!", meaning: "Click the mark to see what the source says." },
  unfound: { sign: "?", meaning: "It may still be true: it is only compared with the passages that were read." },
} as const;
/** The card's heading says the same. */
const FAULT_OPENING = /^(?:This contradicts its source|No source was found)\. /;

/** A small button in the text that shows a card while it is under the pointer or has the focus. */
function MarkWithCard({ card, onClick, ...rest }: ComponentProps<"button"> & { card: ReactNode }): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const floating = useRef<HTMLDivElement>(null);
  const [shown, setShown] = useState(false);
  useLayoutEffect(() => {
    if (shown && floating.current && button.current) placeNear(floating.current, button.current);
  }, [shown]);

  return (
    <>
      <button
        ref={button}
        type="button"
        aria-describedby={shown ? id : undefined}
        onPointerEnter={() => setShown(true)}
        onPointerLeave={() => setShown(false)}
        onFocus={(event) => event.target.matches(":focus-visible") && setShown(true)}
        onBlur={() => setShown(false)}
        onKeyDown={(event) => event.key === "Escape" && setShown(false)}
        onClick={(event) => {
          setShown(!onClick);
          onClick?.(event);
        }}
        {...rest}
      />
      {shown &&
        createPortal(
          <div ref={floating} id={id} role="tooltip" className="popover hover-card">
            {card}
          </div>,
          document.body,
        )}
    </>
  );
}

function Quote({ note }: { note: Citation }): ReactNode {
  const { library, viewing } = useWorkspace();
  const { path, page = 0 } = note;
  // A click is likely to follow. Drawing a thumbnail now starts the process that draws pages, and opens the file in it.
  useCall("documents.page", { library, path, page, width: 100 }, { enabled: page > 0 && !viewing });
  return (
    <>
      <blockquote className="clamp" dir="auto">
        <mark>{note.quote}</mark>
      </blockquote>
      <SourceName location={note} />
    </>
  );
}

export function CitationMark({ notes, index }: { notes: Citation[]; index: number }): ReactNode {
  const { viewing, go } = useWorkspace();
  const note = notes[index];
  if (!note) return null;
  return (
    <MarkWithCard
      className="mark"
      aria-label={`Source ${index + 1}: ${describeSource(note)}`}
      data-viewed={isViewed(viewing, note)}
      onClick={() => go({ viewing: { kind: "Citation", stops: notes, index } })}
      card={<Quote note={note} />}
    >
      {index + 1}
    </MarkWithCard>
  );
}

export function CalculationMark({ calculations }: { calculations: string[] }): ReactNode {
  return (
    <MarkWithCard
      className="mark calculated"
      aria-label="How this was worked out"
      card={
        <>
          <strong>Worked out again from the cited figures</strong>
          {[...new Set(calculations)].map((calculation) => (
            <p key={calculation} className="worked">
              {calculation}
            </p>
          ))}
        </>
      }
    >
      =
    </MarkWithCard>
  );
}

export function LooseMark(): ReactNode {
  return (
    <MarkWithCard
      className="mark unfound"
      aria-label="Not confirmed"
      card={
        <>
          <strong>Not confirmed</strong>
          <p>
            The cited text comes close to this sentence, but the check could not confirm all of it. Read the source.
          </p>
        </>
      }
    >
      ~
    </MarkWithCard>
  );
}

/** An alarm for a sentence that contradicts its source, and a note for one that has none. */
export function FaultMark({ sentence }: { sentence: Sentence }): ReactNode {
  const { go } = useWorkspace();
  const fault = faultOf(sentence);
  if (!fault) return null;
  const { reason, contradicts = [] } = sentence;
  const [against] = contradicts;
  return (
    <MarkWithCard
      className={`mark ${fault}`}
      aria-label={FAULT_NAMES[fault]}
      onClick={against && (() => go({ viewing: { kind: "Passage", stops: contradicts, index: 0 } }))}
      card={
        <>
          <strong>{FAULT_NAMES[fault]}</strong>
          {reason && <p dir="auto">{reason.replace(FAULT_OPENING, "")}</p>}
          {against ? <Quote note={against} /> : <p className="caption">{FAULT_LEGENDS.unfound.meaning}</p>}
        </>
      }
    >
      {FAULT_LEGENDS[fault].sign}
    </MarkWithCard>
  );
}
