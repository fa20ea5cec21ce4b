import { createContext, type ReactNode, useCallback, useState } from "react";
import { Button } from "./Button.tsx";
import { Dialog } from "./Dialog.tsx";
import { Field } from "./Fields.tsx";
import { Notice } from "./Notice.tsx";
import { useProvided } from "./use-provided.ts";
import { useSubmit } from "./use-submit.ts";

type Values = Record<string, string | undefined>;

interface PromptField {
  name: string;
  label: string;
  hint?: string;
  initial?: string;
  secret?: boolean;
  optional?: boolean;
  maxLength?: number;
  /** What is wrong with its value, if anything. */
  check?(value: string, all: Values): string | undefined;
}

export interface Prompt {
  title: string;
  message?: string;
  /** Names that the message speaks of. */
  items?: string[];
  fields?: PromptField[];
  /** A box that starts unticked. Its value is set if it was ticked. */
  tick?: { name: string; label: string; items?: string[] };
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

function problemWith({ name, optional, check }: PromptField, values: Values): string | undefined {
  const value = values[name] ?? "";
  return optional || value.trim() ? check?.(value, values) : "Fill this in.";
}

function Items({ items = [] }: { items?: string[] }): ReactNode {
  if (items.length === 0) return null;
  return (
    <ul className="prompt-items">
      {[...items.entries()].map(([at, item]) => (
        <li key={at} dir="auto">
          {item}
        </li>
      ))}
    </ul>
  );
}

function PromptDialog({
  title,
  message,
  items,
  fields = [],
  tick,
  action,
  danger,
  submit,
  settle,
}: OpenPrompt): ReactNode {
  function read(form: HTMLFormElement): Values {
    const entered = new FormData(form);
    const values = Object.fromEntries(fields.map(({ name }) => [name, String(entered.get(name)) || undefined]));
    return tick ? { ...values, [tick.name]: entered.has(tick.name) ? "yes" : undefined } : values;
  }
  const { busy, problems, failure, onSubmit } = useSubmit(
    (form) => Object.fromEntries(fields.map((field) => [field.name, problemWith(field, read(form))])),
    async (form) => {
      const values = read(form);
      await submit?.(values);
      settle(values);
    },
  );

  return (
    <Dialog title={title} onClose={() => settle()}>
      <form className="stack" noValidate onSubmit={onSubmit}>
        {message && <p className="muted">{message}</p>}
        <Items items={items} />
        {fields.map(({ name, label, hint, initial, secret, optional, maxLength }) => (
          <Field key={name} label={label} hint={hint} problem={problems[name]}>
            {(control) => (
              <input
                {...control}
                name={name}
                type={secret ? "password" : "text"}
                dir="auto"
                autoComplete="off"
                defaultValue={initial}
                required={!optional}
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
        <Items items={tick?.items} />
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
