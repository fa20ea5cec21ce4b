import { useAction } from "../data/use-action.ts";
import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { usePrompt } from "../ui/Prompts.tsx";

const tagsIn = (typed = ""): string[] => typed.split(/[,،、，]/).flatMap((tag) => tag.trim() || []);
const has = (tags: string[], tag: string): boolean => tags.some((other) => other.toLowerCase() === tag.toLowerCase());

function check(typed: string): string | undefined {
  if (tagsIn(typed).length > 50) return "A file can be given 50 tags at a time.";
  return tagsIn(typed).some((tag) => tag.length > 60)
    ? "A tag can have 60 characters. Put commas between tags."
    : undefined;
}

/** Shows the tags that the files have. What is typed goes on all of them, and what is deleted comes off all. */
export function useTagging(): (paths: string[], title: string) => Promise<unknown> {
  const [{ client }, { library }, act, prompt] = [useHost(), useWorkspace(), useAction(), usePrompt()];
  return async (paths, title) => {
    const files = (await act("files.list", { library, paths, limit: 1000 }))?.files;
    if (!files) return;
    const before = [...new Set(files.flatMap(({ tags }) => tags))];
    const onAll = before.filter((tag) => files.every(({ tags }) => has(tags, tag)));
    const onSome = before.filter((tag) => !onAll.includes(tag));
    const some = {
      name: "some",
      label: "Tags that only some have",
      hint: "Delete one to take it off them.",
      initial: onSome.join(", "),
      optional: true,
      check,
    };
    return prompt({
      title,
      fields: [
        {
          name: "tags",
          label: "Tags",
          hint: "With commas between them.",
          initial: onAll.join(", "),
          optional: true,
          check,
        },
        ...(onSome.length > 0 ? [some] : []),
      ],
      action: "Save",
      submit(values) {
        const [all, kept] = [tagsIn(values.tags), tagsIn(values.some)];
        const add = [...all, ...kept.filter((tag) => !has(before, tag))];
        return client.call("files.tag", {
          library,
          paths,
          add,
          remove: before.filter((tag) => !has([...all, ...kept], tag)),
        });
      },
    });
  };
}
