import { type ComponentProps, type ReactNode, useState } from "react";
import type { Endpoint, ServerInfo } from "../../src-shared/contract/models.ts";
import { useHost } from "../host/host.ts";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Field } from "../ui/Fields.tsx";
import { formatNumber } from "../ui/format.ts";
import { Notice } from "../ui/Notice.tsx";
import { useSubmit } from "../ui/use-submit.ts";
import { PassagesLeave } from "./Runtime.tsx";
import { addressIn, contextIn, isSameServer, problemsOf, type ServerForm } from "./server-form.ts";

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
  const offered = server?.models ?? [];
  // A model that runs elsewhere is never chosen for the user.
  const listed = offered.find(({ id }) => id === form.model) ?? offered.find(({ remoteHost }) => !remoteHost);
  const model = offered.length > 0 ? (listed?.id ?? "") : form.model.trim();
  const noModel = offered.length > 0 ? "Choose a model." : "Enter the model's name.";

  const { busy, problems, failure, onSubmit } = useSubmit(
    () => ({ ...problemsOf(form), model: server && !model ? noModel : undefined }),
    async () => {
      const [url, key] = [addressIn(form), form.key || undefined];
      const latest = await client.call("models.probe", { url, key });
      setTried(latest);
      // Connecting allows the model's host, so that must be the one that was shown.
      if (!server || latest.models.find(({ id }) => id === model)?.remoteHost !== listed?.remoteHost) return;
      await client.call("models.connect", { endpoint: { url, model, key, contextTokens: contextIn(form) } });
      onClose();
    },
  );

  const change = (name: keyof ServerForm, value: string): void => {
    const next = { ...form, [name]: value };
    const leavesServer = isSameServer(addressIn(form), tried?.url) && !isSameServer(addressIn(next), tried?.url);
    setForm(leavesServer ? { ...next, key: "" } : next);
  };

  const field = (name: keyof ServerForm, label: string, hint: string, more?: ComponentProps<"input">): ReactNode => (
    <Field label={label} hint={hint} problem={problems[name]}>
      {(control) => (
        <input
          {...control}
          {...more}
          name={name}
          autoComplete="off"
          value={form[name]}
          onChange={({ target }) => change(name, target.value)}
        />
      )}
    </Field>
  );
  const keyHint =
    hasKey && isSameServer(addressIn(form), known?.url)
      ? "Leave it empty to keep the present one."
      : "If it needs one. The system's keychain keeps it.";
  const contextHint = listed?.contextTokens
    ? `The server gives this model ${formatNumber(listed.contextTokens)} tokens. Enter fewer, or leave it empty.`
    : "In tokens. Left empty, it is what the server reports, or else 4,096.";

  return (
    <Dialog title="Use your own model server" onClose={onClose}>
      <form className="stack" noValidate onSubmit={onSubmit}>
        <p className="muted">
          Each question is sent to it, with passages and figures from your files. Unless the model runs on this
          computer, they leave this computer.
        </p>
        {field("url", "Address", "For Ollama: http://localhost:11434/v1", { maxLength: 1900 })}
        {field("key", "Key", keyHint, { type: "password", maxLength: 4000 })}
        {offered.length > 0 && (
          <Field
            label="Model"
            problem={problems.model}
            hint={`${server?.app ?? "The server"} has answered, and lists these.`}
          >
            {(control) => (
              <select {...control} name="model" value={model} onChange={({ target }) => change("model", target.value)}>
                {!listed && <option value="">Choose a model…</option>}
                {offered.map(({ id, remoteHost }) => (
                  <option key={id} value={id}>
                    {remoteHost ? `${id} (runs at ${remoteHost})` : id}
                  </option>
                ))}
              </select>
            )}
          </Field>
        )}
        {listed?.remoteHost && <PassagesLeave host={listed.remoteHost} />}
        {server &&
          offered.length === 0 &&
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
