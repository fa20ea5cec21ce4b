import { useQueryClient } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { LibraryInfo } from "../../src-shared/contract/library.ts";
import { DEFAULT_CHUNKING } from "../../src-shared/default-chunking.ts";
import { useAction } from "../data/use-action.ts";
import { useCall } from "../data/use-call.ts";
import { useHost } from "../host/host.ts";
import { DownloadProgress } from "../models/Download.tsx";
import { useWorkspace } from "../shell/workspace.tsx";
import { Button } from "../ui/Button.tsx";
import { Field, Setting } from "../ui/Fields.tsx";
import { formatBytes } from "../ui/format.ts";
import { Section } from "../ui/Page.tsx";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";
import { useKept } from "../ui/use-kept.ts";
import { useChangeEmbedder } from "./use-change-embedder.ts";

const PASSAGE_TOKENS = [64, 128, DEFAULT_CHUNKING.tokens, 256, 512];
const WORDS_A_TOKEN = 0.75;

function Indexing({ info }: { info: LibraryInfo }): ReactNode {
  const { library } = useWorkspace();
  const act = useAction();
  const changeEmbedder = useChangeEmbedder();
  const embedders = useCall("models.list", {}).data?.models.filter(({ role }) => role === "embedder") ?? [];
  const coming = embedders.find(({ downloading }) => downloading);
  const sizes = [...new Set([...PASSAGE_TOKENS, info.chunking.tokens])].sort((a, b) => a - b);

  return (
    <Section title="Search" lead="A change indexes the library again in the background. It can be used meanwhile.">
      <div className="card rows">
        <Field inline label="Search model" hint={embedders.find(({ id }) => id === info.embedder)?.description}>
          {(control) => (
            <select
              {...control}
              value={info.embedder}
              onChange={(event) => {
                const model = embedders.find(({ id }) => id === event.target.value);
                if (model) void changeEmbedder(model);
              }}
            >
              {embedders.map(({ id, name, installed, bytes }) => (
                <option key={id} value={id}>
                  {installed ? name : `${name} (${formatBytes(bytes)} download)`}
                </option>
              ))}
            </select>
          )}
        </Field>
        {coming && <DownloadProgress model={coming} />}
        <Field
          inline
          label="Passage length"
          hint="Short passages pin facts down, and long ones keep an argument together. The search model may cap it."
        >
          {(control) => (
            <select
              {...control}
              value={info.chunking.tokens}
              onChange={(event) =>
                act("libraries.update", { library, chunking: { tokens: Number(event.target.value) } })
              }
            >
              {sizes.map((tokens) => (
                <option key={tokens} value={tokens}>
                  About {Math.round(tokens * WORDS_A_TOKEN)} words
                  {tokens === DEFAULT_CHUNKING.tokens && " (the default)"}
                </option>
              ))}
            </select>
          )}
        </Field>
        {info.storage && <Setting label="Where the index is kept" hint={info.storage} />}
      </div>
    </Section>
  );
}

function IgnoreRules({ info }: { info: LibraryInfo }): ReactNode {
  const { library } = useWorkspace();
  const { say } = useToasts();
  const act = useAction();
  const saved = info.ignore.join("\n");
  const [typed, setRules] = useKept<string>(`ignore.${info.name}`);
  const rules = typed ?? saved;

  const ignore = rules.split("\n").filter((rule) => rule.trim());
  const isTooMuch = ignore.length > 500 || ignore.some((rule) => rule.length > 500);

  async function save(): Promise<void> {
    if (!(await act("libraries.update", { library, ignore }))) return;
    setRules(undefined);
    say("The rules are saved.");
  }

  return (
    <Section title="Files to leave out">
      <div className="card stack">
        <Field
          label="Ignore rules"
          problem={isTooMuch ? "There can be 500 rules, of 500 characters each. Shorten the list." : undefined}
          hint="One a line, as in .gitignore: drafts/ leaves a folder out, and *.log a kind of file."
        >
          {(control) => (
            <textarea
              {...control}
              className="ignore-rules"
              spellCheck={false}
              value={rules}
              onChange={(event) => setRules(event.target.value)}
            />
          )}
        </Field>
        <div className="row end">
          {rules !== saved && (
            <>
              <p className="caption grow">These changes are not saved yet.</p>
              <Button onClick={() => setRules(undefined)}>Discard</Button>
            </>
          )}
          <Button disabled={rules === saved || isTooMuch} onClick={save}>
            Save rules
          </Button>
        </div>
      </div>
    </Section>
  );
}

function Identity({ info: { name, isDefault } }: { info: LibraryInfo }): ReactNode {
  const { client } = useHost();
  const { switchLibrary } = useWorkspace();
  const queries = useQueryClient();
  const { refetch } = useCall("libraries.list", {});
  const prompt = usePrompt();

  function rename(): void {
    void prompt({
      title: "Rename library",
      fields: [{ name: "wanted", label: "Name", initial: name, maxLength: 80 }],
      action: "Rename",
      async submit({ wanted }) {
        const renamed = await client.call("libraries.update", { library: name, name: wanted });
        await refetch();
        if (!isDefault) switchLibrary(renamed.name);
      },
    });
  }

  function remove(): void {
    void prompt({
      title: `Delete ${name}?`,
      message:
        "Its index, its uploads and all its chats and grids are erased for good. Your own files stay where they are.",
      action: "Delete library",
      danger: true,
      async submit() {
        await client.call("libraries.remove", { library: name });
        switchLibrary(undefined);
        void queries.resetQueries();
      },
    });
  }

  return (
    <Section title="This library">
      <div className="card rows">
        <Setting label="Name" hint={name}>
          <Button onClick={rename}>Rename…</Button>
        </Setting>
        <Setting label="Delete this library" hint="Erases its text, chats and grids from this computer.">
          <Button onClick={remove}>Delete…</Button>
        </Setting>
      </div>
    </Section>
  );
}

export function LibraryOptions({ info }: { info: LibraryInfo }): ReactNode {
  return (
    <>
      <Indexing info={info} />
      <IgnoreRules key={info.ignore.join("\n")} info={info} />
      <Identity info={info} />
    </>
  );
}
