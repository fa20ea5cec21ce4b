import { KeyRound } from "lucide-react";
import type { ReactNode } from "react";
import { Empty } from "../ui/Notice.tsx";

export function SignedOut(): ReactNode {
  return (
    <main className="shell">
      <Empty icon={KeyRound} title="Open Footnote by its link">
        This page needs the key in the link that Footnote printed when it started. Copy that whole link from the
        terminal into this browser.
      </Empty>
    </main>
  );
}
