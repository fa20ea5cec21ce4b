import { Globe } from "lucide-react";
import { type ReactNode, useState } from "react";
import type { WebOrigin } from "../../src-shared/contract/library.ts";
import { useCall } from "../data/use-call.ts";
import { EarlierCopies } from "../library/EarlierCopies.tsx";
import { useFetchPage } from "../library/use-fetch-page.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { formatDate } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";

export function CopyNotice({ path, origin: { address, fetched } }: { path: string; origin: WebOrigin }): ReactNode {
  const { again } = useFetchPage();
  const { library } = useWorkspace();
  const hasEarlier = Boolean(useCall("files.earlierCopies", { library, path }).data?.copies.length);
  const [showsCopies, setShowsCopies] = useState(false);
  return (
    <Notice
      icon={Globe}
      action={
        <div className="stack copy-actions">
          <Button small onClick={() => again(address)}>
            Fetch again
          </Button>
          {hasEarlier && (
            <Button small onClick={() => setShowsCopies(true)}>
              Earlier copies…
            </Button>
          )}
        </div>
      }
    >
      A copy of {address}, as it was on {formatDate(fetched)}.
      {showsCopies && <EarlierCopies path={path} onClose={() => setShowsCopies(false)} />}
    </Notice>
  );
}
