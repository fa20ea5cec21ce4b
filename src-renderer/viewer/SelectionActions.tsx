import { MessageSquareText, Quote } from "lucide-react";
import { type ReactNode, type RefObject, useEffect, useState } from "react";
import { useAsking } from "../chat/use-asking.tsx";
import { useFileActions } from "../library/use-file-actions.ts";
import { Button } from "../ui/Button.tsx";
import { fileName } from "../ui/format.ts";
import { useToasts } from "../ui/Toasts.tsx";

const LONGEST_ASKED = 2000;

interface Selected {
  text: string;
  place?: string;
}

function selectedIn(scroller: HTMLElement | null): Selected | undefined {
  const selection = getSelection();
  const range = selection?.rangeCount ? selection.getRangeAt(0) : undefined;
  if (!selection || !range || !scroller?.contains(range.commonAncestorContainer)) return undefined;
  // The browser takes each word over a page for a line of its own.
  const text = (scroller.matches(".pages") ? range : selection).toString().trim();
  const first = [...scroller.querySelectorAll<HTMLElement>("[data-place]")].find((each) => range.intersectsNode(each));
  return text ? { text, place: first?.dataset.place } : undefined;
}

/** What can be done with the words that are selected in a file. */
export function SelectionActions({
  path,
  scroller,
}: {
  path: string;
  scroller: RefObject<HTMLElement | null>;
}): ReactNode {
  const [selected, setSelected] = useState<Selected>();
  const [{ askAbout }, asking, { say, attempt }] = [useFileActions(), useAsking(), useToasts()];
  useEffect(() => {
    const listening = new AbortController();
    const copy = (event: ClipboardEvent): void => {
      const own = selectedIn(scroller.current);
      if (!own || !scroller.current?.matches(".pages")) return;
      event.clipboardData?.setData("text/plain", own.text);
      event.preventDefault();
    };
    document.addEventListener("selectionchange", () => setSelected(selectedIn(scroller.current)), listening);
    document.addEventListener("copy", copy, listening);
    return () => listening.abort();
  }, [scroller]);
  if (!selected) return null;
  const { text, place } = selected;

  function ask(): void {
    const quote = text.replace(/\s+/g, " ");
    asking.type(
      `${asking.typed && `${asking.typed}\n`}About “${quote.slice(0, LONGEST_ASKED)}${quote.length > LONGEST_ASKED ? "…" : ""}”: `,
    );
    askAbout([path]);
  }
  async function copy(): Promise<void> {
    await navigator.clipboard.writeText(`“${text}” (${[fileName(path), place].filter(Boolean).join(", ")})`);
    say("Copied, with its citation.");
  }
  return (
    // A press must not end the selection.
    <div
      role="toolbar"
      aria-label="Selection"
      className="selection-actions"
      onMouseDown={(event) => event.preventDefault()}
    >
      <Button small variant="quiet" icon={MessageSquareText} onClick={ask}>
        Ask about this
      </Button>
      <Button small variant="quiet" icon={Quote} onClick={() => attempt(copy)}>
        Copy with citation
      </Button>
    </div>
  );
}
