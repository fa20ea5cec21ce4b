import { type ComponentProps, type ReactNode, useState } from "react";
import type { Endpoint, ServerInfo } from "../../src-shared/contract/models.ts";
import { useHost } from "../host/host.ts";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Field } from "../ui/Fields.tsx";
import { formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { useSubmit } from "../ui/use-submit.ts";
import { addressIn, contextIn, problemsOf, type ServerForm } from "./server-form.ts";

interface Props {
  known?: Partial<Endpoint>;
  /** Given when the server has been found, and need not be tried first. */
  found?: ServerInfo;
  hasKey?: boolean;
  onClose(): void;
}

/** The server is tried first. What it lists is then offered, and nothing is saved until it has answered. */
export function ServerDialog({ known, found, hasKey, onClose }: Props): ReactNode {
  const { client } = useHost();
  const [form, setForm] = useState<ServerForm>({
    url: found?.url ?? known?.url ?? "",
    key: "",
    model: known?.model ?? "",
    context: known?.contextTokens?.toString() ?? "",
  });
  const [tried, setTried] = useState(found);
  const server = tried?.url === addressIn(form) ? tried : undefined;
  const listed = server?.models.find(({ id }) => id === form.model) ?? server?.models[0];
  const model = listed?.id ?? form.model.trim();

  const { busy, problems, failure, onSubmit } = useSubmit(
    () => ({ ...problemsOf(form), model: server && !model ? "Enter the model's name." : undefined }),
    async () => {
      const [url, key] = [addressIn(form), form.key || undefined];
      setTried(await client.call("models.probe", { url, key }));
      if (!server) return;
      await client.call("models.connect", { endpoint: { url, model, key, contextTokens: contextIn(form) } });
      onClose();
    },
  );

  const field = (name: keyof ServerForm, label: string, hint: string, more?: ComponentProps<"input">): ReactNode => (
    <Field label={label} hint={hint} problem={problems[name]}>
      {(control) => (
        <input
          {...control}
          {...more}
          name={name}
          autoComplete="off"
          value={form[name]}
          onChange={({ target }) => setForm({ ...form, [name]: target.value })}
        />
      )}
    </Field>
  );
  const keyHint = hasKey
    ? "Leave it empty to keep the present one."
    : "If it needs one. The system's keychain keeps it.";
  const contextHint = listed?.contextTokens
    ? `The server gives this model ${formatNumber(listed.contextTokens)} tokens. Enter fewer, or leave it empty.`
    : "In tokens. Left empty, it is what the server reports, or else 4,096.";

  return (
    <Dialog title="Use your own model server" onClose={onClose}>
      <form className="stack" noValidate onSubmit={onSubmit}>
        <p className="muted">
          Each question is sent to it, with passages from your files. Unless it runs on this computer, they leave this
          computer.
        </p>
        {field("url", "Address", "For Ollama: http://localhost:11434/v1", { maxLength: 1900 })}
        {field("key", "Key", keyHint, { type: "password", maxLength: 4000 })}
        {listed && (
          <Field label="Model" hint={`${server?.app ?? "The server"} has answered, and lists these.`}>
            {(control) => (
              <select {...control} value={model} onChange={({ target }) => setForm({ ...form, model: target.value })}>
                {server?.models.map(({ id }) => (
                  <option key={id}>{id}</option>
                ))}
              </select>
            )}
          </Field>
        )}
        {server &&
          !listed &&
          field("model", "Model", "The server has answered, and lists none. Enter its name there.", { maxLength: 200 })}
        {server && field("context", "Context length", contextHint, { inputMode: "numeric" })}
        {failure && <Notice tone="error">{failure}</Notice>}
        <div className="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" aria-disabled={busy}>
            {busy ? "Trying…" : server ? "Connect" : "Try the server"}
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
