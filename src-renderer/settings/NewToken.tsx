import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Field, Switch } from "../ui/Fields.tsx";
import { Notice } from "../ui/Notice.tsx";
import { useSubmit } from "../ui/use-submit.ts";
import { Snippet } from "./Snippet.tsx";

interface Props {
  /** Nothing, while the API is off. */
  url?: string;
  port: number;
  onClose(): void;
}

export function NewToken({ url, port, onClose }: Props): ReactNode {
  const { client } = useHost();
  const libraries = useCall("libraries.list", {}).data?.libraries ?? [];
  const [name, setName] = useState("");
  const [readOnly, setReadOnly] = useState(true);
  const [library, setLibrary] = useState("");
  const [token, setToken] = useState<string>();
  const { busy, problems, failure, onSubmit } = useSubmit(
    () => ({ name: name.trim() ? undefined : "Fill this in." }),
    async () => setToken((await client.call("tokens.create", { name, readOnly, library: library || undefined })).token),
  );

  if (token) {
    return (
      <Dialog key="made" title="Your new token" onClose={onClose}>
        <div className="stack">
          <p className="muted">Copy it now. It is shown this once.</p>
          <Snippet label="Copy the token" text={token} />
          <p className="muted">
            {url ? "Try it in a terminal:" : "Switch on “Serve the API”, and then try it in a terminal:"}
          </p>
          <Snippet
            label="Copy the command"
            text={`curl -H "Authorization: Bearer ${token}" ${url ?? `http://127.0.0.1:${port || "PORT"}`}/v1/status`}
          />
          <div className="row end">
            <Button variant="primary" onClick={onClose}>
              Done
            </Button>
          </div>
        </div>
      </Dialog>
    );
  }
  return (
    <Dialog title="New token" onClose={onClose}>
      <form className="stack" noValidate onSubmit={onSubmit}>
        <Field label="Name" hint="What will use it." problem={problems.name}>
          {(control) => (
            <input
              {...control}
              name="name"
              required
              maxLength={80}
              value={name}
              onChange={(event) => setName(event.target.value)}
            />
          )}
        </Field>
        <Field label="Library">
          {(control) => (
            <select {...control} value={library} onChange={(event) => setLibrary(event.target.value)}>
              <option value="">All libraries</option>
              {libraries.map((info) => (
                <option key={info.name}>{info.name}</option>
              ))}
            </select>
          )}
        </Field>
        <Switch
          label="Read only"
          hint="It can search and ask, and change nothing."
          checked={readOnly}
          onChange={setReadOnly}
        />
        {failure && <Notice tone="error">{failure}</Notice>}
        <div className="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" aria-disabled={busy}>
            Make token
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
