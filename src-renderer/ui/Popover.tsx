import { type ComponentProps, type ReactNode, useId, useLayoutEffect, useRef, useState } from "react";
import { placeNear } from "./place-near.ts";

export type TriggerProps = Pick<ComponentProps<"button">, "ref" | "popoverTarget" | "aria-haspopup" | "aria-expanded">;

interface Props extends Pick<ComponentProps<"div">, "className" | "onKeyDown"> {
  label: string;
  kind: "menu" | "dialog";
  trigger(props: TriggerProps): ReactNode;
  children(close: () => void): ReactNode;
}

/** A panel by its button. The browser closes it on Escape or a click elsewhere. */
export function Popover({ label, kind, trigger, className = "", onKeyDown, children }: Props): ReactNode {
  const id = useId();
  const button = useRef<HTMLButtonElement>(null);
  const panel = useRef<HTMLDivElement>(null);
  const [open, setOpen] = useState(false);

  useLayoutEffect(() => {
    if (!open || !panel.current || !button.current) return;
    placeNear(panel.current, button.current);
    panel.current.querySelector<HTMLElement>("input, button:enabled")?.focus();
  }, [open]);

  function close(): void {
    panel.current?.hidePopover();
    button.current?.focus();
  }

  const semantics = { role: kind, "aria-label": label, onKeyDown };
  return (
    <>
      {trigger({ ref: button, popoverTarget: id, "aria-haspopup": kind, "aria-expanded": open })}
      <div
        ref={panel}
        id={id}
        popover="auto"
        className={`popover ${className}`}
        onToggle={(event) => setOpen(event.newState === "open")}
        {...semantics}
      >
        {open && children(close)}
      </div>
    </>
  );
}
