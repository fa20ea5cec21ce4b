import { app, type Session } from "electron";
import { isAppUrl } from "./app-protocol.ts";

const COPYING = "clipboard-sanitized-write";

/** Must run before the app is ready. */
export function lockDownApp(): void {
  // Chromium needs no network at all: downloads and model servers go through Node. This also stops
  // what no request filter sees, such as proxy discovery and DNS prefetching.
  app.commandLine.appendSwitch("host-resolver-rules", "MAP * ~NOTFOUND");
  app.commandLine.appendSwitch("no-proxy-server");
  app.commandLine.appendSwitch("disable-background-networking");
  app.on("session-created", lockDownSession);
  app.on("web-contents-created", (_, contents) => {
    contents.setWindowOpenHandler(() => ({ action: "deny" }));
    contents.setWebRTCIPHandlingPolicy("disable_non_proxied_udp");
    contents.on("will-attach-webview", (event) => event.preventDefault());
    contents.on("will-frame-navigate", (event) => {
      if (!isAppUrl(event.url)) event.preventDefault();
    });
  });
}

function lockDownSession(session: Session): void {
  // On Windows and Linux the spell checker fetches its dictionaries from Google.
  session.setSpellCheckerEnabled(false);
  session.setSpellCheckerLanguages([]);
  session.setPermissionRequestHandler((_, permission, decide) => decide(permission === COPYING));
  session.setPermissionCheckHandler((_, permission) => permission === COPYING);
  session.on("will-download", (event) => event.preventDefault());
  session.webRequest.onBeforeRequest(({ url }, decide) => {
    decide({ cancel: !(isAppUrl(url) || url.startsWith("data:") || url.startsWith("devtools:")) });
  });
}
