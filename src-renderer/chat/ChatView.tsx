import "./chat.css";
import type { ReactNode } from "react";
import { useWorkspace } from "../shell/workspace.tsx";
import { deferred } from "../ui/deferred.tsx";
import { Composer } from "./Composer.tsx";
import { Welcome } from "./Welcome.tsx";

/** It brings Markdown with it, so it loads as the first question is typed. */
const Thread = deferred(() => import("./Thread.tsx"));

export function ChatView(): ReactNode {
  const { chatId } = useWorkspace();
  return (
    <>
      <div className="chat">{chatId === undefined ? <Welcome /> : <Thread key={chatId} id={chatId} />}</div>
      <Composer onTyping={Thread.preload} />
    </>
  );
}
