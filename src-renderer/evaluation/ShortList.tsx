import { ChevronRight } from "lucide-react";
import { type ReactNode, useState } from "react";
import { Button } from "../ui/Button.tsx";

const STEP = 25;

/** A folded list that may be long, shown a part at a time. Each child is an `li`. */
export function ShortList({ title, children }: { title: string; children: ReactNode[] }): ReactNode {
  const [shown, setShown] = useState(STEP);
  if (children.length === 0) return null;
  return (
    <details className="card short-list">
      <summary>
        <ChevronRight aria-hidden />
        {title}
      </summary>
      <ul aria-label={title}>{children.slice(0, shown)}</ul>
      {children.length > shown && (
        <Button small onClick={() => setShown(shown + 4 * STEP)}>
          Show more
        </Button>
      )}
    </details>
  );
}
