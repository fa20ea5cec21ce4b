import { FileUp } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { messageOf } from "../data/failure.ts";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useSetMakers } from "./use-sets.ts";

const EXAMPLE = "question,answer,file,page\nWhen is rent due?,On the 1st,lease.pdf,2";

export function ImportDialog({ onClose }: { onClose(): void }): ReactNode {
  const { importFile } = useSetMakers();
  const input = useRef<HTMLInputElement>(null);
  const [failure, setFailure] = useState<string>();
  return (
    <Dialog title="Import questions" onClose={onClose}>
      <div className="stack">
        <p className="muted">A table saved as CSV, with these columns. Only the question is needed.</p>
        <pre className="code">{EXAMPLE}</pre>
        <p className="muted">
          The file and page are where the answer stands, and let search be scored. JSON with the same fields does as
          well, and so does a text file with a question on each line.
        </p>
        {failure && <Notice tone="error">{failure}</Notice>}
        <div className="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button variant="primary" icon={FileUp} onClick={() => input.current?.click()}>
            Choose a file…
          </Button>
        </div>
        <input
          ref={input}
          hidden
          type="file"
          accept=".csv,.tsv,.jsonl,.json,.txt,.md"
          onChange={({ target }) => {
            const file = target.files?.[0];
            // So that the same file can be chosen again once it is mended.
            target.value = "";
            if (file) importFile(file).then(onClose, (error: unknown) => setFailure(messageOf(error)));
          }}
        />
      </div>
    </Dialog>
  );
}
