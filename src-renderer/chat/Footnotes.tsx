import { type ReactNode, useState } from "react";
import type { Citation, Sentence } from "../../src-shared/contract/answer.ts";
import type { DocumentDate, SearchResult } from "../../src-shared/contract/search.ts";
import { describeDate } from "../../src-shared/describe-date.ts";
import { FAULT_NAMES, faultOf } from "../../src-shared/describe-verdict.ts";
import { SourceName } from "../search/SourceName.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { FileIcon } from "../ui/FileIcon.tsx";
import { nameAmong } from "../ui/format.ts";
import { isViewed, stretchKey, viewPassages } from "../viewer/viewing.ts";
import { FAULT_LEGENDS } from "./Marks.tsx";

const FILES_SHOWN = 3;
const NOTES_SHOWN = 5;

/** The files that the answer draws on. They show before its first word. */
export function SourceChips({ sources }: { sources: SearchResult[] }): ReactNode {
  const { go } = useWorkspace();
  const [all, setAll] = useState(false);
  const paths = [...new Set(sources.map(({ path }) => path))];
  if (paths.length === 0) return null;
  const shown = all ? paths : paths.slice(0, FILES_SHOWN);

  function open(path: string): void {
    const index = sources.findIndex((source) => source.path === path);
    go({ viewing: viewPassages(sources, index) });
  }

  return (
    <ul className="row source-chips" aria-label="Sources">
      {shown.map((path) => (
        <li key={path}>
          <button type="button" className="chip" title={path} onClick={() => open(path)}>
            <FileIcon path={path} />
            <bdi className="truncate">{nameAmong(path, paths)}</bdi>
          </button>
        </li>
      ))}
      {shown.length < paths.length && (
        <li>
          <button type="button" className="chip" onClick={() => setAll(true)}>
            {paths.length - shown.length} more
          </button>
        </li>
      )}
    </ul>
  );
}

interface QuoteListProps {
  heading: string;
  label: string;
  quotes: (Citation & { date?: DocumentDate })[];
}

/** What the files say, beneath an answer that is in doubt. */
export function QuoteList({ heading, label, quotes }: QuoteListProps): ReactNode {
  const { go } = useWorkspace();
  if (quotes.length === 0) return null;
  return (
    <section>
      <h3 className="eyebrow">{heading}</h3>
      <ul className="closest" aria-label={label}>
        {quotes.map((quote, index) => (
          <li key={stretchKey(quote)}>
            <button
              type="button"
              className="footnote"
              onClick={() => go({ viewing: { kind: "Passage", stops: quotes, index } })}
            >
              <span className="grow">
                <span className="row">
                  <SourceName location={quote} among={quotes} />
                  {quote.date && <span className="caption">{describeDate(quote.date)}</span>}
                </span>
                <span className="clamp footnote-quote" dir="auto">
                  {quote.quote}
                </span>
              </span>
            </button>
          </li>
        ))}
      </ul>
    </section>
  );
}

interface Props {
  notes: Citation[];
  sentences: Sentence[];
  /** The answer is its quotes, so the notes don't repeat them. */
  quoted: boolean;
}

export function Footnotes({ notes, sentences, quoted }: Props): ReactNode {
  const { viewing, go } = useWorkspace();
  const [all, setAll] = useState(false);
  const faults = [...new Set(sentences.flatMap((sentence) => faultOf(sentence) ?? []))].sort();
  if (notes.length === 0 && faults.length === 0) return null;
  const shown = all || notes.length === NOTES_SHOWN + 1 ? notes : notes.slice(0, NOTES_SHOWN);

  return (
    <ol className="footnotes" aria-label="Footnotes">
      {shown.map((note, index) => (
        <li key={stretchKey(note)}>
          <button
            type="button"
            className="footnote"
            onClick={() => go({ viewing: { kind: "Citation", stops: notes, index } })}
          >
            <span className="mark" data-viewed={isViewed(viewing, note)}>
              {index + 1}
            </span>
            <span className="grow">
              <SourceName location={note} among={notes} bare />
              {!quoted && (
                <span className="clamp footnote-quote" dir="auto">
                  {note.quote}
                </span>
              )}
            </span>
          </button>
        </li>
      ))}
      {shown.length < notes.length && (
        <li>
          <button type="button" className="footnote link" onClick={() => setAll(true)}>
            Show all {notes.length} footnotes
          </button>
        </li>
      )}
      {faults.map((fault) => (
        <li key={fault} className="footnote">
          <span className={`mark ${fault}`} aria-hidden>
            {FAULT_LEGENDS[fault].sign}
          </span>
          <span className="grow muted">
            {FAULT_NAMES[fault]}. {FAULT_LEGENDS[fault].meaning}
          </span>
        </li>
      ))}
    </ol>
  );
}
