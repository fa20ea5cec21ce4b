import { ChevronDown, Gauge, type LucideIcon, TextAlignStart } from "lucide-react";
import type { ReactNode } from "react";
import { useCall } from "../data/use-call.ts";
import { useSettings } from "../data/use-settings.ts";
import { Button } from "../ui/Button.tsx";
import { Menu } from "../ui/Menu.tsx";
import { ANSWER_STYLES, EFFORTS } from "./styles.ts";

interface Props<Value extends string> {
  label: string;
  icon: LucideIcon;
  options: Record<Value, string>;
  value: Value;
  onChange(value: Value): void;
}

function ChoiceMenu<Value extends string>({ label, icon, options, value, onChange }: Props<Value>): ReactNode {
  return (
    <Menu
      label={label}
      items={(Object.keys(options) as Value[]).map((option) => ({
        label: options[option],
        checked: option === value,
        run: () => onChange(option),
      }))}
      trigger={(props) => (
        <Button {...props} small variant="quiet" icon={icon} title={label}>
          <span className="unseen">{label}:</span>
          {options[value]}
          <ChevronDown aria-hidden />
        </Button>
      )}
    />
  );
}

/** How much the chat model reads, and how much it says. */
export function AnswerMenus(): ReactNode {
  const [settings, change] = useSettings();
  const runtime = useCall("models.runtime", {}).data;
  if (!settings || !runtime || runtime.state === "none") return null;
  const { effort, style } = settings;
  return (
    <>
      <ChoiceMenu
        label="Effort"
        icon={Gauge}
        options={EFFORTS}
        value={effort}
        onChange={(effort) => change({ effort })}
      />
      <ChoiceMenu
        label="Answer style"
        icon={TextAlignStart}
        options={ANSWER_STYLES}
        value={style}
        onChange={(style) => change({ style })}
      />
    </>
  );
}
