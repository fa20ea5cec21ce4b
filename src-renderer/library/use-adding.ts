import { messageOf } from "../data/failure.ts";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { toBase64, type Upload, uploadsIn } from "../host/uploads.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, fileName } from "../ui/format.ts";
import { useToasts } from "../ui/Toasts.tsx";

export interface Adding {
  pick(kind: "files" | "folder"): Promise<void>;
  drop(dropped: DataTransfer): Promise<void>;
  addSamples(): Promise<void>;
}

function chooseUploads(): Promise<Upload[]> {
  const input = Object.assign(document.createElement("input"), { type: "file", multiple: true });
  return new Promise((resolve) => {
    input.onchange = (): void => resolve([...(input.files ?? [])].map((file) => ({ name: file.name, file })));
    input.oncancel = (): void => resolve([]);
    input.click();
  });
}

/** The ways into the open library. The app adds files where they lie; a browser can only upload copies. */
export function useAdding(): Adding {
  const { client, desktop } = useHost();
  const { library, go } = useWorkspace();
  const { say, attempt } = useToasts();
  const disk = useDisk();
  const act = useAction();

  function report(names: string[]): void {
    if (names.length > 0) say(`Added ${names.length === 1 ? names[0] : count(names.length, "item")}.`);
  }

  async function addPaths(paths: string[]): Promise<void> {
    const added: string[] = [];
    for (const path of paths) {
      if (/\.gguf$/i.test(path)) {
        const model = await act("models.import", { path });
        if (model) say(`${model.name} now writes the answers.`);
      } else if (await act("sources.add", { library, path })) added.push(fileName(path));
    }
    report(added);
  }

  async function upload(uploads: Iterable<Upload> | AsyncIterable<Upload>): Promise<void> {
    const added: string[] = [];
    for await (const { name, file } of uploads) {
      await attempt(async () => {
        try {
          await client.call("files.upload", { library, name, base64: await toBase64(file) });
          added.push(name);
        } catch (cause) {
          throw new Error(`${name} was not added. ${messageOf(cause)}`, { cause });
        }
      });
    }
    report(added);
  }

  return {
    async pick(kind: "files" | "folder"): Promise<void> {
      if (!desktop && kind === "files") await upload(await chooseUploads());
      else await addPaths(await disk.pick(kind));
    },
    async drop(dropped: DataTransfer): Promise<void> {
      // What was dropped can be read only until the event ends, so all is taken before the first wait.
      const items = [...dropped.items].flatMap((item) => {
        const file = item.getAsFile();
        return file ? [{ file, path: desktop?.pathOf(file), entry: item.webkitGetAsEntry() }] : [];
      });
      await addPaths(items.flatMap(({ path }) => (path ? [path] : [])));
      const pathless = items.filter(({ path }) => !path);
      await attempt(() => upload(uploadsIn(pathless.flatMap(({ entry }) => (entry ? [entry] : [])))));
      await upload(pathless.filter(({ entry }) => !entry).map(({ file }) => ({ name: file.name, file })));
    },
    async addSamples(): Promise<void> {
      go({ sampleQuestions: (await act("samples.add", { library }))?.questions });
    },
  };
}
