import { Languages } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { useChangeEmbedder } from "../library/use-change-embedder.ts";
import { Button } from "../ui/Button.tsx";
import { Notice } from "../ui/Notice.tsx";

export function LanguageSuggestion({ embedder, children }: { embedder: string; children: ReactNode }): ReactNode {
  const changeEmbedder = useChangeEmbedder();
  const model = useCall("models.list", {}).data?.models.find(({ id }) => id === embedder);
  if (!model) return null;
  return (
    <Notice
      icon={Languages}
      action={
        <Button small disabled={model.downloading} onClick={() => changeEmbedder(model)}>
          {model.downloading ? "Downloading…" : "Use the multilingual model"}
        </Button>
      }
    >
      {children}
    </Notice>
  );
}
