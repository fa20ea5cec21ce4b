import { useHost } from "../host/host.ts";
import { useWorkspace } from "../shell/workspace.tsx";
import { fileName } from "../ui/format.ts";
import { usePrompt } from "../ui/Prompts.tsx";
import { useToasts } from "../ui/Toasts.tsx";

export const isWebAddress = (text: string): boolean => /^https?:\/\/\S+$/i.test(text.trim());

const withScheme = (typed: string): string =>
  /^[a-z]+:\//i.test(typed.trim()) ? typed.trim() : `https://${typed.trim()}`;

export interface PageFetching {
  /** Asks first, since it uses the network. Resolves with nothing if the user thought better of it. */
  offer(address?: string): Promise<unknown>;
  again(address: string): Promise<unknown>;
}

export function useFetchPage(): PageFetching {
  const [{ client }, { library }, prompt, { say, attempt }] = [useHost(), useWorkspace(), usePrompt(), useToasts()];
  const fetchPage = async (address: string): Promise<string> =>
    fileName((await client.call("files.fetch", { library, address })).path);
  const check = (typed: string): string | undefined =>
    isWebAddress(withScheme(typed)) ? undefined : "Enter an address that starts with http:// or https://.";
  return {
    offer: (initial) =>
      prompt({
        title: "Add a web page",
        message:
          "That one page or PDF is fetched now, and a copy is kept to read offline. Its scripts, pictures and links are not loaded.",
        fields: [{ name: "address", label: "Address", initial: initial?.trim(), maxLength: 3900, check }],
        action: "Fetch",
        submit: async ({ address = "" }) => say(`Added ${await fetchPage(withScheme(address))}.`),
      }),
    again: (address) => attempt(async () => say(`Fetched ${await fetchPage(address)} again. Earlier copies are kept.`)),
  };
}
