import { Download } from "lucide-react";
import { type ReactNode, useState } from "react";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useDisk } from "../host/use-disk.ts";
import { Button } from "../ui/Button.tsx";
import { Setting } from "../ui/Fields.tsx";
import { fileName, formatBytes } from "../ui/format.ts";
import { Failed, Working } from "../ui/Notice.tsx";
import { Section } from "../ui/Page.tsx";

const BUILT_IN = "eng";

export function ScanLanguages(): ReactNode {
  const { data, error } = useCall("ocr.languages", {});
  const [chosen, setChosen] = useState("");
  const [fetched, setFetched] = useState<number>();
  const disk = useDisk();
  const act = useAction();
  const languages = data?.languages ?? [];

  async function install(code: string, path?: string): Promise<void> {
    setFetched(0);
    await act("ocr.install", { code, path }, { onEvent: ({ done }) => setFetched(done) });
    setFetched(undefined);
    setChosen("");
  }

  async function installFromFile(): Promise<void> {
    const [path] = await disk.pick("ocr-language");
    // Such a file is named after its language's code.
    if (path) await install(chosen || (fileName(path).split(".")[0] ?? ""), path);
  }

  return (
    <Section
      title="Languages for scans"
      lead="The model for scans, in Models, reads Chinese, Japanese and most languages in Latin letters. Add any other here, such as Russian, Arabic, Greek or Vietnamese."
    >
      <Failed error={error} />
      <div className="card rows">
        {languages
          .filter(({ installed }) => installed)
          .map(({ code, name }) => (
            <Setting key={code} label={name}>
              {code === BUILT_IN ? (
                <span className="badge">Built in</span>
              ) : (
                <Button small onClick={() => act("ocr.remove", { code })}>
                  Remove<span className="unseen"> {name}</span>
                </Button>
              )}
            </Setting>
          ))}
        {fetched === undefined ? (
          <div className="row">
            <select aria-label="Language to add" value={chosen} onChange={(event) => setChosen(event.target.value)}>
              <option value="">Add a language…</option>
              {languages
                .filter(({ installed }) => !installed)
                .map(({ code, name }) => (
                  <option key={code} value={code}>
                    {name}
                  </option>
                ))}
            </select>
            <Button icon={Download} disabled={!chosen} onClick={() => install(chosen)}>
              Download
            </Button>
            <Button variant="quiet" onClick={installFromFile}>
              Use a .traineddata file…
            </Button>
          </div>
        ) : (
          <Working>Adding the language… {fetched > 0 && formatBytes(fetched)}</Working>
        )}
      </div>
    </Section>
  );
}
