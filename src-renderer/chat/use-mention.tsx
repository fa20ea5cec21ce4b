import { type ComponentProps, type KeyboardEvent, type ReactNode, useEffect, useId, useState } from "react";
import { PlaceName } from "../filters/PlaceName.tsx";
import { usePlaces } from "../filters/use-places.ts";

const SHOWN = 7;
/** An @ that starts a word, and what follows it up to the cursor. So an address in a question is left alone. */
const MENTION = /(?<!\S)@(\S*)$/;

/** `confirmed`: Enter came before the list for what was typed, and takes its first entry once it is there. */
type Choice = { text: string; index: number; state: "open" | "dismissed" | "confirmed" };
const NO_CHOICE: Choice = { text: "", index: 0, state: "open" };

interface Mention {
  /** For the question box. */
  box: ComponentProps<"textarea">;
  list: ReactNode;
}

/** Offers files and folders while an @ and a name are typed. `onPick` gets the text without them. */
export function useMention(text: string, onPick: (path: string, rest: string) => void): Mention {
  const id = useId();
  const [cursor, setCursor] = useState(0);
  const [choice, setChoice] = useState(NO_CHOICE);
  const { index, state } = choice.text === text ? choice : NO_CHOICE;
  const typed = state === "dismissed" ? null : MENTION.exec(text.slice(0, cursor));
  const { places, isCurrent } = usePlaces(typed?.[1]);
  const shown = typed ? places.slice(0, SHOWN) : [];

  function pick(at: number): void {
    const path = shown[at]?.path;
    setChoice(NO_CHOICE);
    if (path && typed) onPick(path, text.slice(0, typed.index) + text.slice(cursor).trimStart());
  }
  useEffect(() => {
    if (state === "confirmed" && isCurrent) pick(0);
  });

  function onKeyDown(event: KeyboardEvent): void {
    const by = { ArrowDown: 1, ArrowUp: -1 }[event.key];
    if (!typed || (shown.length === 0 && isCurrent)) return;
    if (by) setChoice({ text, index: (index + by + shown.length) % (shown.length || 1), state: "open" });
    else if (event.key === "Escape") setChoice({ text, index, state: "dismissed" });
    else if (event.key !== "Enter" && event.key !== "Tab") return;
    else if (isCurrent || index > 0) pick(index);
    else setChoice({ text, index, state: "confirmed" });
    event.preventDefault();
  }

  const list = shown.length > 0 && (
    <div id={id} role="listbox" aria-label="Files and folders" className="mentions">
      {shown.map((place, at) => (
        <button
          key={place.path}
          id={`${id}-${at}`}
          type="button"
          role="option"
          tabIndex={-1}
          aria-selected={at === index}
          onMouseDown={(event) => event.preventDefault()}
          onClick={() => pick(at)}
        >
          <PlaceName place={place} among={places} />
        </button>
      ))}
    </div>
  );
  const follow = ({ currentTarget }: { currentTarget: HTMLTextAreaElement }): void =>
    setCursor(currentTarget.selectionStart);
  return {
    list,
    box: {
      onKeyDown,
      onSelect: follow,
      onInput: follow,
      ...(list && { "aria-controls": id, "aria-activedescendant": `${id}-${index}` }),
    },
  };
}
