import { FileUp, PenLine, ThumbsUp } from "lucide-react";
import { type ReactNode, useRef } from "react";
import { Button } from "../ui/Button.tsx";
import { useJob } from "./use-job.ts";
import { useSetMakers } from "./use-sets.ts";

export function NewSetButtons({ small }: { small?: boolean }): ReactNode {
  const { generate, importFile, grow } = useSetMakers();
  const { job } = useJob();
  const input = useRef<HTMLInputElement>(null);
  return (
    <>
      <Button
        small={small}
        variant={small ? "plain" : "primary"}
        icon={PenLine}
        disabled={Boolean(job)}
        onClick={generate}
      >
        Write questions
      </Button>
      <Button small={small} icon={FileUp} onClick={() => input.current?.click()}>
        Import
      </Button>
      <Button small={small} icon={ThumbsUp} onClick={grow}>
        Use rated answers
      </Button>
      <input
        ref={input}
        hidden
        type="file"
        accept=".jsonl,.json,.txt"
        onChange={({ target }) => {
          const file = target.files?.[0];
          // So that the same file can be chosen again once it is mended.
          target.value = "";
          if (file) void importFile(file);
        }}
      />
    </>
  );
}
