import { CornerDownRight } from "lucide-react";
import type { ReactNode } from "react";
import { filterOrNone } from "../filters/filter.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useAsk } from "./use-asking.tsx";

/** Questions that start a chat. Under a filter there are none, since they were drawn from the whole library. */
export function Suggestions({ questions }: { questions: string[] }): ReactNode {
  const { view, chatFilter } = useWorkspace();
  const ask = useAsk();
  if (questions.length === 0 || (view === "chat" && filterOrNone(chatFilter))) return null;
  return (
    <ul className="suggestions" aria-label="Suggested questions">
      {questions.map((question) => (
        <li key={question}>
          <button type="button" onClick={({ detail: clicks }) => clicks < 2 && ask({ question })}>
            <CornerDownRight aria-hidden />
            <span dir="auto">{question}</span>
          </button>
        </li>
      ))}
    </ul>
  );
}
