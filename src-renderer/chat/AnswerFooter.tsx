import { RefreshCw, Route, ThumbsDown, ThumbsUp } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { Citation, Exchange, Rating } from "../../src-shared/contract/answer.ts";
import { CONFIDENCE_NAMES } from "../../src-shared/describe-verdict.ts";
import { useAction } from "../data/use-action.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";
import { CopyButton } from "../ui/CopyButton.tsx";
import { withCitations } from "./notes.ts";
import { TraceDialog } from "./TraceDialog.tsx";

interface Props {
  exchange: Exchange;
  notes: Citation[];
  onRegenerate?(): void;
}

export function AnswerFooter({ exchange: { answer, rating }, notes, onRegenerate }: Props): ReactNode {
  const { library } = useWorkspace();
  const act = useAction();
  const [tracing, setTracing] = useState(false);
  const { id, confidence } = answer;

  function rate(given: Rating): void {
    void act("answers.rate", { library, id, rating: given === rating ? null : given });
  }

  return (
    <footer className="answer-footer">
      {confidence && answer.found && (
        <p className="confidence" data-level={confidence.level}>
          <span className="confidence-bars" aria-hidden>
            <i />
            <i />
            <i />
          </span>
          <span>
            <strong>{CONFIDENCE_NAMES[confidence.level]}.</strong> {confidence.reason}
          </span>
        </p>
      )}
      <div className="answer-actions">
        <CopyButton label="Copy with citations" text={withCitations(answer.text, answer.sentences, notes)} />
        {onRegenerate && <IconButton small icon={RefreshCw} label="Regenerate" onClick={onRegenerate} />}
        <IconButton
          small
          icon={ThumbsUp}
          label="Good answer"
          aria-pressed={rating === "up"}
          onClick={() => rate("up")}
        />
        <IconButton
          small
          icon={ThumbsDown}
          label="Poor answer"
          aria-pressed={rating === "down"}
          onClick={() => rate("down")}
        />
        <IconButton small icon={Route} label="How this answer was made" onClick={() => setTracing(true)} />
      </div>
      {tracing && <TraceDialog answer={answer} onClose={() => setTracing(false)} />}
    </footer>
  );
}
