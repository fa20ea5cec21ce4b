import { useQueryClient } from "@tanstack/react-query";
import { createContext, type ReactNode, useState, useSyncExternalStore } from "react";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { useProvided } from "../ui/use-provided.ts";
import { Asking, type Draft, type Question } from "./asking.ts";

const AskingContext = createContext<Asking | undefined>(undefined);

export function AskingProvider({ children }: { children: ReactNode }): ReactNode {
  const { client } = useHost();
  const queries = useQueryClient();
  const [asking] = useState(() => new Asking(client, queries));
  return <AskingContext value={asking}>{children}</AskingContext>;
}

export function useAsking(): Asking {
  return useProvided(AskingContext);
}

export function useDraft(chatId: string | undefined): Draft | undefined {
  const asking = useAsking();
  return useSyncExternalStore(asking.subscribe, () => asking.draftOf(chatId));
}

export function useTyped(): string {
  const asking = useAsking();
  return useSyncExternalStore(asking.subscribe, () => asking.typed);
}

/** A second press, while the chat of the first is being made, starts none. */
let starting: string | undefined;

/** Asks in that chat, or in a new one, and shows it. False if no chat could be started. */
export function useAsk(): (question: Question, chatId?: string) => Promise<boolean> {
  const { library, unaskedFilters, go } = useWorkspace();
  const asking = useAsking();
  const act = useAction();
  return async (question, chatId) => {
    if (chatId === undefined && starting === question.question) return true;
    starting = question.question;
    const id = chatId ?? (await act("chats.create", { library }))?.id;
    starting = undefined;
    if (id === undefined) return false;
    void asking.ask(library, id, question);
    go({
      view: "chat",
      chatId: id,
      unaskedFilters: { ...unaskedFilters, [id]: undefined },
      ...(chatId === undefined && { chatFilter: question.filter ?? {} }),
    });
    return true;
  };
}
