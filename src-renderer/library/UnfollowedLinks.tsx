import { Link2 } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { count, fileName, formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";
import { NameAndPath } from "./NameAndPath.tsx";

const BATCH = 100;

export function LinksNotice(): ReactNode {
  const { library, go } = useWorkspace();
  const links = useCall("sources.list", { library }).data?.links ?? [];
  if (links.length === 0) return null;
  return (
    <Notice
      icon={Link2}
      action={
        <Button small onClick={() => go({ libraryTab: "sources" })}>
          Show
        </Button>
      }
    >
      Not followed: {count(links.length, "link")} to outside your folders.
    </Notice>
  );
}

export function UnfollowedLinks(): ReactNode {
  const { library } = useWorkspace();
  const links = useCall("sources.list", { library }).data?.links ?? [];
  const act = useAction();
  const [shown, setShown] = useState(BATCH);
  if (links.length === 0) return null;
  return (
    <Section
      title="Links that are not followed"
      lead="They lead out of your folders. One that you follow becomes a source."
    >
      <ul className="card rows" aria-label="Links that are not followed">
        {links.slice(0, shown).map(({ path, target }) => (
          <li key={path} className="file-row">
            <Link2 aria-hidden />
            <div className="grow">
              <NameAndPath path={path} />
              <p className="caption truncate" title={target}>
                Leads to {target}
              </p>
            </div>
            <Button small aria-label={`Follow ${fileName(path)}`} onClick={() => act("sources.add", { library, path })}>
              Follow
            </Button>
          </li>
        ))}
      </ul>
      {links.length > shown && (
        <Button onClick={() => setShown(shown + BATCH)}>Show more of the {formatNumber(links.length)}</Button>
      )}
    </Section>
  );
}
