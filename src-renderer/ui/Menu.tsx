import { Check, Ellipsis, type LucideIcon } from "lucide-react";
import type { KeyboardEvent, ReactNode } from "react";
import { IconButton } from "./Button.tsx";
import { Popover, type TriggerProps } from "./Popover.tsx";

export interface MenuItem {
  label: string;
  icon?: LucideIcon;
  /** Set on each item of a set that one is chosen from. */
  checked?: boolean;
  danger?: boolean;
  /** A rule is drawn above it. */
  apart?: boolean;
  run(): unknown;
}

interface Props {
  label: string;
  items: MenuItem[];
  /** Three dots, unless given. */
  trigger?(props: TriggerProps): ReactNode;
}

function moveFocus(event: KeyboardEvent<HTMLElement>): void {
  if (event.key === "Tab") event.currentTarget.hidePopover();
  const items = [...event.currentTarget.querySelectorAll("button")];
  const at = items.indexOf(event.target as HTMLButtonElement);
  const next = { ArrowDown: (at + 1) % items.length, ArrowUp: at - 1, Home: 0, End: -1 }[event.key];
  if (next === undefined) return;
  event.preventDefault();
  items.at(next)?.focus();
}

export function Menu({ label, items, trigger }: Props): ReactNode {
  return (
    <Popover
      kind="menu"
      className="menu"
      label={label}
      onKeyDown={moveFocus}
      trigger={trigger ?? ((props) => <IconButton {...props} small icon={Ellipsis} label={label} />)}
    >
      {(close) =>
        items.map(({ label: text, icon, checked, danger, apart, run }) => {
          const Icon = checked ? Check : icon;
          return (
            <button
              key={`${checked === undefined} ${text}`}
              type="button"
              {...(checked === undefined ? { role: "menuitem" } : { role: "menuitemradio", "aria-checked": checked })}
              data-danger={danger}
              data-apart={apart}
              onClick={() => {
                close();
                run();
              }}
            >
              <span className="menu-icon">{Icon && <Icon aria-hidden />}</span>
              <bdi className="truncate">{text}</bdi>
            </button>
          );
        })
      }
    </Popover>
  );
}
