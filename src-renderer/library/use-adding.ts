import type { Source } from "../../src-shared/contract/library.ts";
import { messageOf } from "../data/failure.ts";
import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { toBase64, type Upload, uploadsIn } from "../host/uploads.ts";
import { useDisk } from "../host/use-disk.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { count, fileName } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

const IS_MODEL = /\.gguf$/i;

type Added = Pick<Source, "path" | "kind">;

export interface Adding {
  pick(kind: "files" | "folder"): Promise<void>;
  /** Returns the files that were added, unless a folder was among them. */
  drop(dropped: DataTransfer): Promise<string[]>;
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
  const { say, complain, attempt } = useToasts();
  const prompt = usePrompt();
  const disk = useDisk();
  const act = useAction();

  function report(added: Added[]): Added[] {
    if (added[0]) say(`Added ${added.length === 1 ? fileName(added[0].path) : count(added.length, "item")}.`);
    return added;
  }

  async function offerModel(name: string, known?: string): Promise<void> {
    const agreed = await prompt({
      title: `Use ${name} as the chat model?`,
      message: "This is a model, and no document. It can write the answers, from where it lies.",
      action: "Use it",
    });
    const [path] = !agreed ? [] : known ? [known] : await disk.pick("model");
    const model = path && (await act("models.import", { path }));
    if (model) say(`${model.name} now writes the answers.`);
  }

  async function addPaths(paths: string[]): Promise<Added[]> {
    const added: Added[] = [];
    for (const path of paths) {
      if (IS_MODEL.test(path)) void offerModel(fileName(path), path);
      else added.push(...[(await act("sources.add", { library, path })) ?? []].flat());
    }
    return report(added);
  }

  async function upload(uploads: Iterable<Upload> | AsyncIterable<Upload>): Promise<Added[]> {
    const added: Added[] = [];
    for await (const { name, file } of uploads) {
      try {
        if (IS_MODEL.test(name)) void offerModel(name);
        else
          added.push({
            ...(await client.call("files.upload", { library, name, base64: await toBase64(file) })),
            kind: "file",
          });
      } catch (cause) {
        complain(`${name} was not added. ${messageOf(cause)}`);
      }
    }
    return report(added);
  }

  return {
    async pick(kind: "files" | "folder"): Promise<void> {
      if (!desktop && kind === "files") await upload(await chooseUploads());
      else await addPaths(await disk.pick(kind));
    },

    async drop(dropped: DataTransfer): Promise<string[]> {
      // What was dropped can be read only until the event ends, so all is taken before the first wait.
      const items = [...dropped.items].flatMap((item) => {
        const file = item.getAsFile();
        return file ? [{ file, path: desktop?.pathOf(file), entry: item.webkitGetAsEntry() }] : [];
      });
      const pathless = items.filter(({ path }) => !path);
      const added = [
        ...(await addPaths(items.flatMap(({ path }) => (path ? [path] : [])))),
        ...((await attempt(() => upload(uploadsIn(pathless.flatMap(({ entry }) => (entry ? [entry] : [])))))) ?? []),
        ...(await upload(pathless.filter(({ entry }) => !entry).map(({ file }) => ({ name: file.name, file })))),
      ];
      const hasFolder = added.some(({ kind }) => kind === "folder") || items.some(({ entry }) => entry?.isDirectory);
      return hasFolder ? [] : added.map(({ path }) => path);
    },

    async addSamples(): Promise<void> {
      go({ sampleQuestions: (await act("samples.add", { library }))?.questions });
    },
  };
}
