import { Globe } from "lucide-react";
import type { ReactNode } from "react";
import type { WebOrigin } from "../../src-shared/contract/library.ts";
import { useFetchPage } from "../library/use-fetch-page.ts";
import { Button } from "../ui/Button.tsx";
import { formatDate } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";

export function CopyNotice({ origin: { address, fetched } }: { origin: WebOrigin }): ReactNode {
  const { again } = useFetchPage();
  return (
    <Notice
      icon={Globe}
      action={
        <Button small onClick={() => again(address)}>
          Fetch again
        </Button>
      }
    >
      A copy of {address}, as it was on {formatDate(fetched)}.
    </Notice>
  );
}
