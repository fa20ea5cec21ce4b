import "./answer.css";
import { type ReactNode, useLayoutEffect, useRef } from "react";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Failed } from "../ui/Notice.tsx";
import { exchangesBefore } from "./asking.ts";
import { ChatMenu, titleOf } from "./ChatMenu.tsx";
import { Turn } from "./Turn.tsx";
import { useDraft } from "./use-asking.tsx";

export default function Thread({ id }: { id: string }): ReactNode {
  const { library } = useWorkspace();
  const { data: chat, error } = useCall("chats.get", { library, id });
  const saved = chat?.exchanges ?? [];
  const asked = useDraft(id);
  // A stopped answer is saved under its id, until another try under that id takes its place.
  const own = saved.find(({ answer }) => answer.id === asked?.answerId);
  const draft = own && (asked?.state === "stopped" || !own.answer.stopped) ? undefined : asked;
  const turns = draft ? [...exchangesBefore(saved, draft.replace).filter((each) => each !== own), draft] : saved;

  // The newest question goes to the top, with room under it, so that nothing moves while its answer grows.
  const list = useRef<HTMLDivElement>(null);
  useLayoutEffect(() => {
    list.current?.children[turns.length - 1]?.scrollIntoView({ block: "start" });
  }, [turns.length]);

  const last = turns.at(-1);
  return (
    <>
      <header className="chat-header">
        <h1 className="truncate" dir="auto">
          {chat?.title || turns[0]?.question || (chat && titleOf(chat))}
        </h1>
        {chat && <ChatMenu chat={chat} label="Chat actions" />}
      </header>
      <div className="chat-scroll">
        <div ref={list} className="chat-column">
          {turns.map((turn, position) => (
            // Keyed by position: a draft and the exchange that it becomes are one turn.
            <Turn key={position} chatId={id} turn={turn} following={turns.length - 1 - position} />
          ))}
          <Failed error={error} />
        </div>
      </div>
      <p className="unseen" role="status">
        {last && "answer" in last && `Answer: ${last.answer.text}`}
      </p>
    </>
  );
}
