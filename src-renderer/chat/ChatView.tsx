import "./chat.css";
import { type ReactNode, useEffect, useState } from "react";
import { useWorkspace } from "../shell/workspace.tsx";
import { Composer } from "./Composer.tsx";
import { Welcome } from "./Welcome.tsx";

type ThreadModule = typeof import("./Thread.tsx");

/** Long enough for the first paint, and well before the first answer. */
const PRELOAD_AFTER_MS = 400;

/** The thread brings Markdown with it, so it loads after the start. `lazy` would hold its first showing back. */
function useThread(wanted: boolean): ThreadModule["Thread"] | undefined {
  const [loaded, setLoaded] = useState<ThreadModule>();
  useEffect(() => {
    const timer = setTimeout(() => import("./Thread.tsx").then(setLoaded), wanted ? 0 : PRELOAD_AFTER_MS);
    return () => clearTimeout(timer);
  }, [wanted]);
  return loaded?.Thread;
}

export function ChatView(): ReactNode {
  const { chatId } = useWorkspace();
  const Thread = useThread(chatId !== undefined);
  return (
    <>
      <div className="chat">{chatId === undefined ? <Welcome /> : Thread && <Thread key={chatId} id={chatId} />}</div>
      <Composer />
    </>
  );
}
