import { type ReactNode, useEffect, useEffectEvent, useState } from "react";
import type { SettingsProps } from "../data/use-settings.ts";
import { Field } from "../ui/Fields.tsx";

export function Instructions({ settings, change }: SettingsProps): ReactNode {
  const [typed, setTyped] = useState<string>();

  function save(): void {
    if (typed !== undefined && typed !== settings.instructions) void change({ instructions: typed });
  }

  // A shortcut can take the view away with no blur.
  const saveOnLeaving = useEffectEvent(save);
  useEffect(() => () => saveOnLeaving(), []);

  return (
    <Field label="Your own instructions" hint="The chat model is given them with every question.">
      {(control) => (
        <textarea
          {...control}
          dir="auto"
          maxLength={2000}
          placeholder="For example: use plain words, and give amounts in euros."
          value={typed ?? settings.instructions}
          onChange={(event) => setTyped(event.target.value)}
          onBlur={save}
        />
      )}
    </Field>
  );
}
