import { useMutation } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { Button } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { Field, Switch } from "../ui/Fields.tsx";
import { Failed } from "../ui/Notice.tsx";
import { Snippet } from "./Snippet.tsx";

export function NewToken({ onClose }: { onClose(): void }): ReactNode {
  const { client } = useHost();
  const libraries = useCall("libraries.list", {}).data?.libraries ?? [];
  const [name, setName] = useState("");
  const [readOnly, setReadOnly] = useState(true);
  const [library, setLibrary] = useState("");
  const making = useMutation({
    mutationFn: () => client.call("tokens.create", { name, readOnly, library: library || undefined }),
    networkMode: "always",
    gcTime: 0,
  });

  if (making.data) {
    return (
      <Dialog key="made" title="Your new token" onClose={onClose}>
        <div className="stack">
          <p className="muted">Copy it now. It is shown this once.</p>
          <Snippet label="Copy the token" text={making.data.token} />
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
      <form
        className="stack"
        onSubmit={(event) => {
          event.preventDefault();
          making.mutate();
        }}
      >
        <Field label="Name" hint="What will use it.">
          {(control) => (
            <input
              {...control}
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
        <Failed error={making.error} />
        <div className="row end">
          <Button onClick={onClose}>Cancel</Button>
          <Button type="submit" variant="primary" disabled={making.isPending}>
            Make token
          </Button>
        </div>
      </form>
    </Dialog>
  );
}
