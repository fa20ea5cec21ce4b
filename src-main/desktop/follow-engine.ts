import { setTimeout as sleep } from "node:timers/promises";
import { BrowserWindow, nativeTheme } from "electron";
import type { Client } from "../../src-shared/contract/index.ts";
import type { Change } from "../../src-shared/contract/settings.ts";

const NO_PROGRESS_BAR = -1;
const RETRY_MS = 1000;

async function showTheme(client: Client): Promise<void> {
  nativeTheme.themeSource = (await client.call("settings.get", {})).theme;
}

/** The dock or taskbar shows the library that has the furthest to go. */
async function showProgress(client: Client): Promise<void> {
  const { libraries } = await client.call("libraries.list", {});
  const statuses = await Promise.all(libraries.map(({ name }) => client.call("status", { library: name })));
  const busy = statuses.filter((status) => !status.idle);
  const progress = busy.length > 0 ? Math.min(...busy.map((status) => status.progress ?? 0)) : NO_PROGRESS_BAR;
  const mode = busy.length === 0 ? "none" : busy.every((status) => status.paused) ? "paused" : "normal";
  for (const window of BrowserWindow.getAllWindows()) window.setProgressBar(progress, { mode });
}

/** Keeps the native theme and the progress on the dock or taskbar in step with the engine, until `signal` aborts. */
export async function followEngine(client: Client, signal: AbortSignal): Promise<void> {
  const onEvent = ({ topic }: Change): void => {
    // A library can go between the listing and its status. The next change puts the display right.
    if (topic === "settings") showTheme(client).catch(() => {});
    if (topic === "status" || topic === "libraries") showProgress(client).catch(() => {});
  };
  while (!signal.aborted) {
    onEvent({ type: "change", topic: "settings" });
    await client.call("watch", {}, { signal, onEvent }).catch(() => sleep(RETRY_MS, undefined, { ref: false }));
  }
}
