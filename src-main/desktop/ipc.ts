import { BrowserWindow, ipcMain, type WebContents } from "electron";
import type { Client } from "../../src-shared/contract/index.ts";
import type { Reply } from "../../src-shared/desktop-bridge.ts";
import { isAppUrl } from "./app-protocol.ts";
import type { Channel } from "./channels.ts";

/** The engine and the code that checks calls. They load after the window has begun to. */
export interface Backend {
  client: Client;
  requests: typeof import("./window-requests.ts");
}

/** Answers the window, and only the window: its top frame, showing Footnote's own page. */
export function answerWindow(backend: Promise<Backend>): void {
  const callsByPage = new WeakMap<WebContents, Map<unknown, AbortController>>();

  function callsOf(page: WebContents): Map<unknown, AbortController> {
    const known = callsByPage.get(page);
    if (known) return known;
    const calls = new Map<unknown, AbortController>();
    const abortAll = (): void => {
      for (const call of calls.values()) call.abort();
    };
    page.on("did-navigate", abortAll).on("render-process-gone", abortAll).on("destroyed", abortAll);
    callsByPage.set(page, calls);
    return calls;
  }

  function handle(channel: Channel, answer: (window: BrowserWindow, args: unknown[]) => unknown): void {
    ipcMain.handle(channel, ({ sender, senderFrame }, ...args: unknown[]) => {
      const window = BrowserWindow.fromWebContents(sender);
      if (!window || !senderFrame || senderFrame.parent || !isAppUrl(senderFrame.url)) {
        throw new Error("Only Footnote's own page may call Footnote.");
      }
      return answer(window, args);
    });
  }

  handle("call", async ({ webContents: page }, [id, name, input]): Promise<Reply> => {
    const calls = callsOf(page);
    const controller = new AbortController();
    const { signal } = controller;
    calls.set(id, controller);
    const onEvent = (event: unknown): void => {
      if (!signal.aborted) page.send("event" satisfies Channel, id, event);
    };
    const { client, requests } = await backend;
    const reply = await requests.call(client, name, input, { signal, onEvent });
    // A page that has reloaded counts its ids from the start again.
    if (calls.get(id) === controller) calls.delete(id);
    return reply;
  });
  handle("cancel", ({ webContents: page }, [id]) => callsOf(page).get(id)?.abort());

  for (const channel of ["pick", "pick-backup-target", "save-file", "open-file", "open-api-reference"] as const) {
    handle(channel, async (window, args) => {
      const { client, requests } = await backend;
      return requests.NATIVE[channel](args, window, client);
    });
  }
}
