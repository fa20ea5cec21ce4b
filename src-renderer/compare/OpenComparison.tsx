import { Columns2 } from "lucide-react";
import type { ReactNode } from "react";
import type { Answer } from "../../src-shared/contract/answer.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";

export function OpenComparison({ files: { before, after } }: { files: NonNullable<Answer["comparison"]> }): ReactNode {
  const { go } = useWorkspace();
  const open = (): void => go({ comparing: { before: before.path, after: after.path }, viewing: undefined });
  return (
    <div className="row">
      <Button small icon={Columns2} onClick={open}>
        Open the comparison
      </Button>
    </div>
  );
}
