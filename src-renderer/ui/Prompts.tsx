import { createContext, type ReactNode, useCallback, useState } from "react";
import { messageOf } from "../data/failure.ts";
import { Button } from "./Button.tsx";
import { Dialog } from "./Dialog.tsx";
import { Field } from "./Fields.tsx";
import { Notice } from "./Notice.tsx";
import { useToasts } from "./Toasts.tsx";
import { useProvided } from "./use-provided.ts";

type Values = Record<string, string | undefined>;

interface PromptField {
  name: string;
  label: string;
  hint?: string;
  initial?: string;
  secret?: boolean;
  optional?: boolean;
  maxLength?: number;
}

export interface Prompt {
  title: string;
  message?: string;
  /** Names that the message speaks of. */
  items?: string[];
  fields?: PromptField[];
  /** A box that starts unticked. Its value is set if it was ticked. */
  tick?: { name: string; label: string };
  action: string;
  danger?: boolean;
  /** Runs while the dialog is still open, so that a failure shows in it and nothing need be typed again. */
  submit?(values: Values): Promise<unknown>;
}

/** Resolves with what was entered, or with nothing if the dialog was dismissed. */
type ShowPrompt = (prompt: Prompt) => Promise<Values | undefined>;
type OpenPrompt = Prompt & { id: string; settle(values?: Values): void };

const PromptContext = createContext<ShowPrompt | undefined>(undefined);

export function usePrompt(): ShowPrompt {
  return useProvided(PromptContext);
}

export function PromptProvider({ children }: { children: ReactNode }): ReactNode {
  const [open, setOpen] = useState<OpenPrompt[]>([]);
  const show = useCallback<ShowPrompt>(
    (prompt) =>
      new Promise((resolve) => {
        const id = crypto.randomUUID();
        const settle = (values?: Values): void => {
          setOpen((all) => all.filter((other) => other.id !== id));
          resolve(values);
        };
        setOpen((all) => [...all, { ...prompt, id, settle }]);
      }),
    [],
  );
  return (
    <PromptContext value={show}>
      {children}
      {open.map((prompt) => (
        <PromptDialog key={prompt.id} {...prompt} />
      ))}
    </PromptContext>
  );
}

function PromptDialog({
  title,
  message,
  items = [],
  fields = [],
  tick,
  action,
  danger,
  submit,
  settle,
}: OpenPrompt): ReactNode {
  const toasts = useToasts();
  const [busy, setBusy] = useState(false);
  const [failure, setFailure] = useState<string>();

  async function send(form: HTMLFormElement): Promise<void> {
    const entered = new FormData(form);
    const values = Object.fromEntries(fields.map(({ name }) => [name, String(entered.get(name)) || undefined]));
    if (tick) values[tick.name] = entered.has(tick.name) ? "yes" : undefined;
    setBusy(true);
    setFailure(undefined);
    try {
      await submit?.(values);
      settle(values);
    } catch (error) {
      // The dialog may have been hidden meanwhile.
      if (!form.isConnected) toasts.complain(error);
      setFailure(messageOf(error));
      setBusy(false);
      form.querySelector("input")?.select();
    }
  }

  return (
    <Dialog title={title} onClose={() => settle()}>
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          if (!busy) void send(event.currentTarget);
        }}
      >
        {message && <p className="muted">{message}</p>}
        {items.length > 0 && (
          <ul className="prompt-items">
            {[...items.entries()].map(([at, item]) => (
              <li key={at} dir="auto">
                {item}
              </li>
            ))}
          </ul>
        )}
        {fields.map(({ name, label, hint, initial, secret, optional, maxLength }) => (
          <Field key={name} label={label} hint={hint}>
            {(control) => (
              <input
                {...control}
                name={name}
                type={secret ? "password" : "text"}
                dir="auto"
                autoComplete="off"
                defaultValue={initial}
                required={!optional}
                pattern={secret || optional ? undefined : ".*\\S.*"}
                maxLength={maxLength}
              />
            )}
          </Field>
        ))}
        {tick && (
          <label className="prompt-tick">
            <input type="checkbox" name={tick.name} />
            {tick.label}
          </label>
        )}
        {failure && <Notice tone="error">{failure}</Notice>}
        <div className="row end">
          <Button onClick={() => settle()}>{busy ? "Hide" : "Cancel"}</Button>
          <Button type="submit" variant={danger ? "danger" : "primary"} aria-disabled={busy}>
            {busy ? "Working…" : action}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
