import { PanelLeftClose, PanelLeftOpen, SquarePen } from "lucide-react";
import { type ReactNode, useState } from "react";
import { ChatList } from "../chat/ChatList.tsx";
import { IndexingStatus } from "../library/IndexingStatus.tsx";
import { LibrarySwitcher } from "../library/LibrarySwitcher.tsx";
import { IconButton } from "../ui/Button.tsx";
import { useEscape } from "../ui/use-escape.ts";
import logo from "./logo.svg";
import { useNewChat } from "./use-commands.ts";
import { VIEWS, type ViewEntry } from "./views.ts";
import { useWorkspace, type Workspace } from "./workspace.tsx";

function Links({ scope, label }: { scope: ViewEntry["scope"]; label: string }): ReactNode {
  const { view: shown, go } = useWorkspace();
  return (
    <nav aria-label={label}>
      {VIEWS.filter((entry) => entry.scope === scope).map(({ view, label: name, icon: Icon }) => (
        <button
          key={view}
          type="button"
          className="sidebar-link"
          title={name}
          aria-current={view === shown ? "page" : undefined}
          onClick={() => go({ view, viewing: undefined })}
        >
          <Icon aria-hidden />
          <span>{name}</span>
        </button>
      ))}
    </nav>
  );
}

/** Folded, it is a rail of icons that opens over the view, until the user goes anywhere. */
export function Sidebar({ folded }: { folded: boolean }): ReactNode {
  const workspace = useWorkspace();
  const newChat = useNewChat();
  const [openedAt, setOpenedAt] = useState<Workspace>();
  const opened = folded && openedAt === workspace;
  const rail = folded && !opened;
  useEscape(() => setOpenedAt(undefined), opened);

  return (
    <div className="sidebar-slot" data-folded={folded}>
      {opened && <div className="sidebar-scrim" aria-hidden onClick={() => setOpenedAt(undefined)} />}
      <aside className="sidebar" aria-label="Sidebar" data-rail={rail}>
        <div className="brand">
          <img src={logo} alt="" />
          <span className="grow">Footnote</span>
          {folded && (
            <IconButton
              icon={opened ? PanelLeftClose : PanelLeftOpen}
              label={opened ? "Hide chats and libraries" : "Show chats and libraries"}
              onClick={() => setOpenedAt(opened ? undefined : workspace)}
            />
          )}
          <IconButton icon={SquarePen} label="New chat" onClick={newChat} />
        </div>
        <div hidden={rail}>
          <LibrarySwitcher />
        </div>
        <Links scope="library" label="This library" />
        <div className="sidebar-chats">{!rail && <ChatList />}</div>
        <IndexingStatus brief={rail} />
        <Links scope="app" label="App" />
      </aside>
    </div>
  );
}
