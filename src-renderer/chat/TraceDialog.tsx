import type { ReactNode } from "react";
import type { Answer, Trace } from "../../src-shared/contract/answer.ts";
import type { SearchResult } from "../../src-shared/contract/search.ts";
import { useCall } from "../data/use-call.ts";
import { SourceName } from "../search/SourceName.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { formatMilliseconds, formatNumber } from "../ui/format.ts";
import { Failed } from "../ui/Notice.tsx";
import { stretchKey } from "../viewer/viewing.ts";
import { StepsDone } from "./DraftState.tsx";

const METHODS: Record<Answer["method"], string> = {
  model: "Written by the chat model, then checked against what it was given.",
  quotes: "Quoted from the passages below.",
  catalogue: "Taken from the list of your files.",
  reply: "A set reply.",
  computed: "Computed from the rows of a table.",
  "each-file": "The same question was put to each file by itself.",
  "worked-out": "Worked out from the values that were read from each document.",
  compared: "Two files were compared word by word.",
};

function describeScores({ score, scores }: SearchResult): string {
  if (score === 0) return "";
  const all = { overall: score, words: scores.keyword, meaning: scores.semantic, ranking: scores.rerank };
  return Object.entries(all)
    .flatMap(([name, value]) => (value === undefined ? [] : [`${name} ${value.toFixed(2)}`]))
    .join(" · ");
}

function figuresOf({ usage }: Answer, { timings, model }: Trace): [string, string][] {
  const figures: [string, string | undefined | 0][] = [
    ["Model", model],
    ["Tokens read", usage.promptTokens && formatNumber(usage.promptTokens)],
    ["Of those, read before", usage.cachedTokens && formatNumber(usage.cachedTokens)],
    ["Tokens written", usage.completionTokens && formatNumber(usage.completionTokens)],
    ["Tokens a second", usage.tokensPerSecond?.toFixed(1)],
    ...Object.entries(timings).map(([stage, time]): [string, string] => [
      stage.replace(/[A-Z]/g, (capital) => ` ${capital.toLowerCase()}`),
      formatMilliseconds(time),
    ]),
  ];
  return figures.flatMap(([name, value]) => (value ? [[name, value]] : []));
}

export function TraceDialog({ answer, onClose }: { answer: Answer; onClose(): void }): ReactNode {
  const { library } = useWorkspace();
  const { data: trace, error } = useCall("answers.trace", { library, id: answer.id });
  return (
    <Dialog wide title="How this answer was made" onClose={onClose}>
      <div className="stack trace">
        <p className="muted">
          {answer.found ? METHODS[answer.method] : "No answer was found."}{" "}
          {answer.cached && "The same question was asked before, and nothing has changed since. "}
          This record stays on your computer.
        </p>
        <StepsDone steps={answer.steps ?? []} />
        <Failed error={error} />
        {trace && (
          <>
            <dl className="trace-figures">
              {figuresOf(answer, trace).map(([name, value]) => (
                <div key={name}>
                  <dt className="caption">{name}</dt>
                  <dd>{value}</dd>
                </div>
              ))}
            </dl>
            {trace.passages.length > 0 && <h3>Passages</h3>}
            <ol>
              {trace.passages.map((passage) => (
                <li key={stretchKey(passage)}>
                  <details>
                    <summary>
                      <SourceName location={passage} among={trace.passages} />
                      <span className="caption">{describeScores(passage)}</span>
                    </summary>
                    <p dir="auto">{passage.text}</p>
                  </details>
                </li>
              ))}
            </ol>
            {trace.prompt && (
              <>
                <h3>Prompt</h3>
                <pre className="code">{trace.prompt}</pre>
              </>
            )}
          </>
        )}
      </div>
    </Dialog>
  );
}
