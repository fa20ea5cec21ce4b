import { FileUp, PenLine, ThumbsUp } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/Button.tsx";
import { ImportDialog } from "./ImportDialog.tsx";
import { useJob } from "./use-job.ts";
import { useSetMakers } from "./use-sets.ts";

export function NewSetButtons({ small }: { small?: boolean }): ReactNode {
  const { generate, grow } = useSetMakers();
  const { job } = useJob();
  const [importing, setImporting] = useState(false);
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
      <Button small={small} icon={FileUp} onClick={() => setImporting(true)}>
        Import
      </Button>
      <Button small={small} icon={ThumbsUp} onClick={grow}>
        Use rated answers
      </Button>
      {importing && <ImportDialog onClose={() => setImporting(false)} />}
    </>
  );
}
