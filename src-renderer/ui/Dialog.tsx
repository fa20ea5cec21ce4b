import { X } from "lucide-react";
import { type MouseEvent, type ReactNode, useId, useLayoutEffect, useRef } from "react";
import { createPortal } from "react-dom";
import { IconButton } from "./Button.tsx";

interface Props {
  title: string;
  wide?: boolean;
  onClose(): void;
  children: ReactNode;
}

/** Modal for as long as it is rendered. The browser traps the focus and gives it back. */
export function Dialog({ title, wide, onClose, children }: Props): ReactNode {
  const ref = useRef<HTMLDialogElement>(null);
  const titleId = useId();
  useLayoutEffect(() => {
    const dialog = ref.current;
    dialog?.showModal();
    dialog?.querySelector("input")?.select();
    return () => dialog?.close();
  }, []);
  // The second click of a double one lands in the dialog that the first has opened, and must press nothing there.
  const hasBeenClicked = useRef(false);
  function dropStrayClick(event: MouseEvent): void {
    if (event.detail < 2) hasBeenClicked.current = true;
    if (hasBeenClicked.current) return;
    event.preventDefault();
    event.stopPropagation();
  }
  // Outside its opener, whose styles it would inherit.
  return createPortal(
    <dialog
      ref={ref}
      className={wide ? "dialog wide" : "dialog"}
      aria-labelledby={titleId}
      onClose={onClose}
      onClickCapture={dropStrayClick}
    >
      <h2 id={titleId} dir="auto">
        {title}
      </h2>
      {children}
      <IconButton className="dialog-close" icon={X} label="Close" onClick={onClose} />
    </dialog>,
    document.body,
  );
}
