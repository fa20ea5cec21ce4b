import { useEffect, useEffectEvent } from "react";
import type { MenuCommand } from "../../src-shared/desktop-bridge.ts";
import { useHost } from "../host/host.ts";
import { useAdding } from "../library/use-adding.ts";
import { useWorkspace, type View } from "./workspace.tsx";

/** Puts the cursor in a box of the view that is about to show. */
export function focusSoon(id: "question" | "query" | "find"): void {
  setTimeout(() => document.getElementById(id)?.focus());
}

export function useNewChat(): () => void {
  const { go } = useWorkspace();
  return () => {
    go({ view: "chat", chatId: undefined, chatFilter: {}, viewing: undefined });
    focusSoon("question");
  };
}

/** Does what the app's menus and their shortcuts ask for. */
export function useMenuCommands(): void {
  const { desktop } = useHost();
  const { go, viewing } = useWorkspace();
  const adding = useAdding();
  const newChat = useNewChat();

  const obey = useEffectEvent((command: MenuCommand): void => {
    if (command === "new-chat") newChat();
    else if (command === "add-files") void adding.pick("files");
    else if (command === "add-folder") void adding.pick("folder");
    else if (command === "find" && viewing) focusSoon("find");
    else if (command === "find") {
      go({ view: "search" });
      focusSoon("query");
    } else go({ view: command.slice("show-".length) as View });
  });
  useEffect(() => desktop?.onMenu((command) => obey(command)), [desktop]);
}
