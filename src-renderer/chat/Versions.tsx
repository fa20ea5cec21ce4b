import { ChevronLeft, ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { Exchange } from "../../src-shared/contract/answer.ts";
import { useAction } from "../data/use-action.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { IconButton } from "../ui/Button.tsx";

export function Versions({
  chatId,
  exchange: { versions, answer },
}: {
  chatId: string;
  exchange: Exchange;
}): ReactNode {
  const { library } = useWorkspace();
  const act = useAction();
  if (!versions) return null;
  const at = versions.indexOf(answer.id);
  const show = (other: number): void =>
    void act("chats.show", { library, id: chatId, answer: versions[other] ?? answer.id });
  return (
    <div className="row versions">
      <IconButton small icon={ChevronLeft} label="Earlier version" disabled={at === 0} onClick={() => show(at - 1)} />
      <span className="caption">
        Version {at + 1} of {versions.length}
      </span>
      <IconButton
        small
        icon={ChevronRight}
        label="Later version"
        disabled={at === versions.length - 1}
        onClick={() => show(at + 1)}
      />
    </div>
  );
}
