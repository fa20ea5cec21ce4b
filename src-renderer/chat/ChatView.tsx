import "./chat.css";
import type { ReactNode } from "react";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { deferred } from "../ui/deferred.tsx";
import { Composer } from "./Composer.tsx";
import { Welcome } from "./Welcome.tsx";

/** It brings Markdown with it, so it loads as the first question is typed. */
const Thread = deferred(() => import("./Thread.tsx"));

export function ChatView(): ReactNode {
  const { client } = useHost();
  const { library, chatId } = useWorkspace();

  function prepare(): void {
    void Thread.preload();
    // Whatever fails here fails again when the question is asked, and is reported then.
    client.call("answers.prepare", { library }).catch(() => undefined);
  }

  return (
    <>
      <div className="chat">{chatId === undefined ? <Welcome /> : <Thread key={chatId} id={chatId} />}</div>
      <Composer onTyping={prepare} />
    </>
  );
}
