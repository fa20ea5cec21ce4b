import { Pencil, SearchX } from "lucide-react";
import { memo, type NamedExoticComponent, type ReactNode, useMemo, useState } from "react";
import type { Exchange } from "../../src-shared/contract/answer.ts";
import { remarksOn } from "../../src-shared/describe-coverage.ts";
import { OpenComparison } from "../compare/OpenComparison.tsx";
import { ComputedPart } from "../computed/ComputedPart.tsx";
import { FilterChips } from "../filters/FilterBar.tsx";
import { filterOrNone } from "../filters/filter.ts";
import { OpenAsGrid } from "../grids/OpenAsGrid.tsx";
import { ModelOffer } from "../models/ModelOffer.tsx";
import { PassageList } from "../search/PassageList.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { count } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { AnswerFooter } from "./AnswerFooter.tsx";
import { AnswerText } from "./AnswerText.tsx";
import type { Draft } from "./asking.ts";
import { DraftState } from "./DraftState.tsx";
import { Footnotes, QuoteList, SourceChips } from "./Footnotes.tsx";
import { Illustrations } from "./Illustrations.tsx";
import { notesOf } from "./notes.ts";
import { Offers } from "./Offers.tsx";
import { QuestionBox } from "./QuestionBox.tsx";
import { steady } from "./steady.ts";
import { useAsk } from "./use-asking.tsx";
import { Versions } from "./Versions.tsx";

const NEAREST_SHOWN = 3;

interface QuestionProps {
  question: string;
  following: number;
  onResend(question: string): void;
}

function Question({ question, following, onResend }: QuestionProps): ReactNode {
  const [edited, setEdited] = useState<string>();
  if (edited === undefined) {
    return (
      <div className="question">
        <h2 dir="auto" data-long={question.length > 160}>
          {question}
        </h2>
        <IconButton small icon={Pencil} label="Edit question" onClick={() => setEdited(question)} />
      </div>
    );
  }
  return (
    <form
      className="stack question-form"
      onSubmit={(event) => {
        event.preventDefault();
        if (!edited.trim()) return;
        setEdited(undefined);
        onResend(edited.trim());
      }}
    >
      <QuestionBox
        aria-label="Edited question"
        value={edited}
        onChange={(event) => setEdited(event.target.value)}
        onEscape={() => setEdited(undefined)}
      />
      <div className="row end">
        {following > 0 && (
          <p className="caption grow">The earlier version is kept, with the {count(following, "question")} after it.</p>
        )}
        <Button onClick={() => setEdited(undefined)}>Cancel</Button>
        <Button type="submit" variant="primary">
          Ask again
        </Button>
      </div>
    </form>
  );
}

interface Props {
  chatId: string;
  turn: Exchange | Draft;
  /** How many turns come after it. */
  following: number;
}

/** A question with its answer, laid out alike while it is written and once it is saved. */
export const Turn: NamedExoticComponent<Props> = memo(function Turn({ chatId, turn, following }: Props): ReactNode {
  const ask = useAsk();
  const { chatFilter } = useWorkspace();
  const [exchange, draft] = "answer" in turn ? [turn, undefined] : [undefined, turn];
  const { text, sentences, sources = [] } = "answer" in turn ? turn.answer : turn;
  const answer = exchange?.answer;
  const query = answer?.computation?.query;
  // A grid's rows lie in no file, so the viewer has none to mark.
  const marked = query?.tables[0]?.grid === undefined ? query : undefined;
  const notes = useMemo(() => notesOf(sentences).map((note) => ({ ...note, query: marked })), [sentences, marked]);
  // The window draws a result's table itself.
  const words = query ? text.split("\n\n| ")[0] : text;
  const running = draft?.state === "running";
  const missed = answer?.found === false && !answer.stopped && !answer.proposal;
  const remarks = answer && remarksOn(answer);

  function resend(question: string): void {
    // A working that the user set out is its own question, and is not read from its words again.
    const isSetOut =
      question === turn.question && (draft?.query || answer?.computation?.description.startsWith(`${question}: `));
    const again = { question, filter: filterOrNone(chatFilter), query: isSetOut ? (draft?.query ?? query) : undefined };
    void ask({ ...again, replace: answer?.id ?? draft?.replace, answerId: draft?.answerId, fresh: true }, chatId);
  }

  return (
    <article className="turn" aria-busy={running} data-computed={query !== undefined}>
      <Question question={turn.question} following={following} onResend={resend} />
      {exchange && <Versions chatId={chatId} exchange={exchange} />}
      {turn.filter && (
        <div className="row">
          <span className="caption">Only in</span>
          <FilterChips filter={turn.filter} />
        </div>
      )}
      {!missed && <SourceChips sources={sources} />}
      {missed && (
        <p className="not-found">
          <SearchX aria-hidden /> Not found in your files
        </p>
      )}
      {words && <AnswerText text={running ? steady(words) : words} sentences={sentences} notes={notes} />}
      {answer && <ComputedPart answer={answer} onAsk={(question, own) => void ask({ question, query: own }, chatId)} />}
      {answer?.grid && <OpenAsGrid plan={answer.grid} />}
      {answer?.comparison && <OpenComparison files={answer.comparison} />}
      {draft && <DraftState draft={draft} onRetry={() => resend(turn.question)} />}
      {answer?.stopped && <Notice>Stopped.</Notice>}
      {answer && (
        <Footnotes notes={notes} sentences={sentences} quoted={answer.method === "quotes" || marked !== undefined} />
      )}
      {answer?.illustrations && <Illustrations all={answer.illustrations} />}
      {answer?.disagreement && (
        <QuoteList heading="Your files differ" label="Differing quotes" quotes={answer.disagreement} />
      )}
      {answer?.closest && <QuoteList heading="The closest quotes" label="Closest quotes" quotes={answer.closest} />}
      {exchange && <Offers chatId={chatId} exchange={exchange} />}
      {missed && sources.length > 0 && (
        <>
          <h3 className="eyebrow">The nearest passages</h3>
          <PassageList label="Nearest passages" passages={sources.slice(0, NEAREST_SHOWN)} />
        </>
      )}
      {remarks && <p className="caption">{remarks}</p>}
      {exchange && (
        <AnswerFooter
          exchange={exchange}
          notes={notes}
          onRegenerate={following === 0 ? () => resend(turn.question) : undefined}
        />
      )}
      {answer?.method === "quotes" && !missed && following === 0 && <ModelOffer brief />}
    </article>
  );
});
