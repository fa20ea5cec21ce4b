import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { useFileActions } from "../library/use-file-actions.ts";
import { Button } from "../ui/Button.tsx";
import { Notice } from "../ui/Notice.tsx";

export function LockedPage({ path }: { path: string }): ReactNode {
  const { unlock } = useFileActions();
  return (
    <div className="stack locked-page">
      <Notice>This file is locked. Its pages need the password, and its text does not.</Notice>
      <Button icon={KeyRound} onClick={() => unlock(path)}>
        Enter password
      </Button>
    </div>
  );
}
