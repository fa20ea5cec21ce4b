import "./styles/index.css";
import { QueryClientProvider } from "@tanstack/react-query";
import { createRoot } from "react-dom/client";
import { createQueryClient, followChanges } from "./data/changes.ts";
import { connect, HostContext } from "./host/host.ts";
import { App } from "./shell/App.tsx";
import { keepFocus } from "./shell/keep-focus.ts";
import { SignedOut } from "./shell/SignedOut.tsx";

async function start(container: HTMLElement): Promise<void> {
  const root = createRoot(container);
  const host = await connect();
  if (!host) return root.render(<SignedOut />);
  keepFocus();
  const queries = createQueryClient();
  void followChanges(host.client, queries);
  root.render(
    <HostContext value={host}>
      <QueryClientProvider client={queries}>
        <App />
      </QueryClientProvider>
    </HostContext>,
  );
}

void start(document.getElementById("root") ?? document.body);
