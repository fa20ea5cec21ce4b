import { Trash2 } from "lucide-react";
import type { ReactNode } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button, IconButton } from "../ui/Button.tsx";
import { Dialog } from "../ui/Dialog.tsx";
import { fileName, formatBytes } from "../ui/format.ts";
import { Failed } from "../ui/Notice.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

const formatMoment = (time: number): string =>
  new Date(time).toLocaleString(undefined, { dateStyle: "medium", timeStyle: "short" });

/** What a web page's copy held before each time that it was fetched again. */
export function EarlierCopies({ path, onClose }: { path: string; onClose(): void }): ReactNode {
  const [{ library }, { say, complain }, act] = [useWorkspace(), useToasts(), useAction()];
  const [{ client }, prompt] = [useHost(), usePrompt()];
  const { data, error } = useCall("files.earlierCopies", { library, path });

  async function revert(fetched: number): Promise<void> {
    if (!(await act("files.revert", { library, path, fetched }))) return;
    say(`Went back to the copy from ${formatMoment(fetched)}.`);
    onClose();
  }

  function remove(fetched?: number): void {
    void prompt({
      title: fetched ? `Delete the copy from ${formatMoment(fetched)}?` : "Delete all earlier copies?",
      message: "This can't be undone. The present copy stays.",
      action: "Delete",
      danger: true,
      async submit() {
        const { unfinished } = await client.call("files.deleteCopies", { library, path, fetched });
        if (unfinished) complain(unfinished);
      },
    });
  }

  return (
    <Dialog wide title={`Earlier copies of ${fileName(path)}`} onClose={onClose}>
      <div className="stack">
        <Failed error={error} />
        {data && (
          <p className="muted">
            {data.copies.length > 0
              ? "Only the present copy is searched. If you go back to one of these, the present one takes its place here."
              : "There are none. When the page is fetched again and has changed, the present copy is kept here."}
          </p>
        )}
        {Boolean(data?.copies.length) && (
          <ul className="card rows" aria-label="Earlier copies">
            {data?.copies.map(({ fetched, bytes, title, opening }) => (
              <li key={fetched} className="row">
                <div className="grow">
                  <strong dir="auto">{title || fileName(path)}</strong>
                  <p className="caption">
                    Fetched {formatMoment(fetched)} · {formatBytes(bytes)}
                  </p>
                  <p dir="auto">{opening}</p>
                </div>
                <Button
                  small
                  aria-label={`Go back to the copy from ${formatMoment(fetched)}`}
                  onClick={() => revert(fetched)}
                >
                  Go back to it
                </Button>
                <IconButton
                  small
                  icon={Trash2}
                  label={`Delete the copy from ${formatMoment(fetched)}`}
                  onClick={() => remove(fetched)}
                />
              </li>
            ))}
          </ul>
        )}
        {data && data.copies.length > 1 && (
          <div className="row">
            <Button small icon={Trash2} onClick={() => remove()}>
              Delete all
            </Button>
          </div>
        )}
      </div>
    </Dialog>
  );
}
