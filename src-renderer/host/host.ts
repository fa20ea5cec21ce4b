import { type Context, createContext } from "react";
import type { Client } from "../../src-shared/contract/index.ts";
import type { DesktopBridge } from "../../src-shared/desktop-bridge.ts";
import { useProvided } from "../ui/use-provided.ts";
import { createIpcClient } from "./ipc-client.ts";

declare global {
  interface Window {
    footnote?: DesktopBridge<File>;
  }
}

export interface Host {
  client: Client;
  /** Absent in a browser, which has no paths, pickers or menus to offer. */
  desktop?: DesktopBridge<File>;
}

export const HostContext: Context<Host | undefined> = createContext<Host | undefined>(undefined);

export function useHost(): Host {
  return useProvided(HostContext);
}

/** Nothing, in a browser that was given no token. */
export async function connect(): Promise<Host | undefined> {
  const desktop = window.footnote;
  if (desktop) return { client: createIpcClient(desktop), desktop };
  const { connectOverHttp } = await import("./http.ts");
  const client = await connectOverHttp();
  return client && { client };
}
