import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { SearchBox } from "../ui/Fields.tsx";
import { useDebounced } from "../ui/use-debounced.ts";
import { ChatMenu, titleOf } from "./ChatMenu.tsx";
import { useAsking } from "./use-asking.tsx";

const BATCH = 60;

export function ChatList(): ReactNode {
  const { library, view, chatId, chatFilter, unaskedFilters, go } = useWorkspace();
  const asking = useAsking();
  const [typed, setTyped] = useState("");
  const [shown, setShown] = useState(BATCH);
  const match = useDebounced(typed.trim()) || undefined;
  const { data, isPlaceholderData } = useCall("chats.list", { library, match }, { keepPrevious: true });
  if (!data || (data.chats.length === 0 && !typed && !match && !isPlaceholderData)) return null;

  return (
    <>
      <h2 className="eyebrow">Chats</h2>
      <SearchBox label="Search chats" value={typed} onChange={setTyped} />
      {data.chats.length === 0 && <p role="status">No chat holds those words.</p>}
      <ul className="chat-list" aria-label="Chats">
        {data.chats.slice(0, shown).map((chat) => (
          <li key={chat.id}>
            <button
              type="button"
              className="truncate"
              dir="auto"
              title={chat.title}
              aria-current={view === "chat" && chat.id === chatId ? "true" : undefined}
              onClick={() =>
                go({
                  view: "chat",
                  chatId: chat.id,
                  chatFilter:
                    chat.id === chatId
                      ? chatFilter
                      : (unaskedFilters[chat.id] ?? (asking.draftOf(chat.id) ?? chat).filter ?? {}),
                  viewing: undefined,
                })
              }
            >
              {titleOf(chat)}
            </button>
            <ChatMenu chat={chat} label={`Actions for ${titleOf(chat)}`} />
          </li>
        ))}
        {data.chats.length > shown && (
          <li>
            <Button small variant="quiet" onClick={() => setShown(shown + BATCH)}>
              Show older chats
            </Button>
          </li>
        )}
      </ul>
    </>
  );
}
