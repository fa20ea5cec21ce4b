import { useQueryClient } from "@tanstack/react-query";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import type { Settings } from "../../src-shared/contract/settings.ts";
import { MAX_INSTRUCTIONS_LENGTH } from "../../src-shared/instructions.ts";
import { hasCode } from "../data/failure.ts";
import { callKey } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { Button } from "../ui/Button.tsx";
import { Field } from "../ui/Fields.tsx";
import { count } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useKept } from "../ui/use-kept.ts";

const SAVE_AFTER_MS = 300;

interface Typed {
  text: string;
  /** The saved instructions that it was made from. */
  from: string;
}

/** Saved as it is typed, but never over text that another window has saved meanwhile. */
export function Instructions({ settings: { instructions } }: { settings: Settings }): ReactNode {
  const [{ client }, queries, { complain }] = [useHost(), useQueryClient(), useToasts()];
  const [typed, keep] = useKept<Typed>("instructions");
  /** The last text that was sent from here, which is no change by another. */
  const sent = useRef<string>(undefined);
  const isOwn = typed !== undefined && [typed.from, typed.text, sent.current].includes(instructions);
  const surplus = (typed?.text.length ?? 0) - MAX_INSTRUCTIONS_LENGTH;

  const save = useEffectEvent(async (): Promise<void> => {
    if (!typed || !isOwn || surplus > 0 || typed.text === instructions) return;
    sent.current = typed.text;
    try {
      const saved = await client.call("settings.update", { instructions: typed.text, instructionsWere: instructions });
      queries.setQueryData(callKey("settings.get", {}), saved);
    } catch (error) {
      if (!hasCode(error, "conflict")) complain(error);
    }
  });
  useEffect(() => {
    if (typed?.text === instructions) keep(undefined);
    else if (typed && isOwn && typed.from !== instructions) keep({ ...typed, from: instructions });
    const timer = setTimeout(save, SAVE_AFTER_MS);
    return () => clearTimeout(timer);
  }, [typed, instructions, isOwn, keep]);
  useEffect(() => () => void save(), []);

  return (
    <div className="stack">
      <Field label="Your own instructions" hint="The chat model is given them with every question.">
        {(control) => (
          <textarea
            {...control}
            dir="auto"
            placeholder="For example: use plain words, and give amounts in euros."
            value={typed?.text ?? instructions}
            onChange={(event) => keep({ text: event.target.value, from: typed?.from ?? instructions })}
          />
        )}
      </Field>
      {surplus > 0 && (
        <Notice tone="warning">
          Not saved: this is {count(surplus, "character")} over the limit of{" "}
          {MAX_INSTRUCTIONS_LENGTH.toLocaleString("en")}. Shorten it.
        </Notice>
      )}
      {typed && !isOwn && (
        <>
          <Notice tone="warning">Not saved: the instructions were changed elsewhere, to “{instructions}”.</Notice>
          <div className="row end">
            <Button onClick={() => keep(undefined)}>Use those</Button>
            <Button onClick={() => keep({ ...typed, from: instructions })}>Keep mine</Button>
          </div>
        </>
      )}
    </div>
  );
}
