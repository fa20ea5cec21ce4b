import { ArrowUp, Square } from "lucide-react";
import type { ReactNode } from "react";
import { FilterBar } from "../filters/FilterBar.tsx";
import { filterOrNone } from "../filters/filter.ts";
import { RemoteWarning, RuntimeSummary } from "../models/Runtime.tsx";
import { focusSoon } from "../shell/use-commands.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";
import { AnswerMenus } from "./AnswerMenus.tsx";
import { QuestionBox } from "./QuestionBox.tsx";
import { useAsk, useAsking, useDraft, useTyped } from "./use-asking.tsx";
import { useMention } from "./use-mention.tsx";

export function Composer({ onTyping }: { onTyping(): void }): ReactNode {
  const { chatId, chatFilter, go } = useWorkspace();
  const ask = useAsk();
  const asking = useAsking();
  const text = useTyped();
  const mention = useMention(text, (path, rest) => {
    asking.type(rest);
    go({ chatFilter: { ...chatFilter, paths: [...new Set([...(chatFilter.paths ?? []), path])] } });
  });
  const running = useDraft(chatId)?.state === "running";

  async function send(): Promise<void> {
    const question = text.trim();
    if (!question || running) return;
    asking.type("");
    focusSoon("question");
    if (!(await ask({ question, filter: filterOrNone(chatFilter) }, chatId))) asking.type(question);
  }

  function stop(): void {
    if (chatId !== undefined) asking.stop(chatId);
    focusSoon("question");
  }

  return (
    <div className="composer-area chat-column">
      <RemoteWarning />
      <form
        className="composer"
        onSubmit={(event) => {
          event.preventDefault();
          void send();
        }}
      >
        {mention.list}
        <QuestionBox
          {...mention.box}
          id="question"
          aria-label="Your question"
          placeholder={chatId === undefined ? "Ask about your files, or type @ to pick one" : "Ask a follow-up"}
          value={text}
          onChange={(event) => {
            if (!text) onTyping();
            asking.type(event.target.value);
          }}
          onEscape={running ? stop : undefined}
        />
        <div className="composer-tools">
          <FilterBar filter={chatFilter} onChange={(filter) => go({ chatFilter: filter })} />
          <AnswerMenus />
          {running ? (
            <IconButton key="stop" variant="primary" className="stop" icon={Square} label="Stop" onClick={stop} />
          ) : (
            <IconButton
              key="send"
              variant="primary"
              type="submit"
              icon={ArrowUp}
              label="Send"
              disabled={!text.trim()}
            />
          )}
        </div>
      </form>
      <RuntimeSummary />
    </div>
  );
}
