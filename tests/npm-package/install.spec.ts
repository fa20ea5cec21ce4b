// Installs the project as a user of npm would, outside the checkout. It needs the registry.
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import path from "node:path";
import readline from "node:readline";
import { pathToFileURL } from "node:url";
import { expect, test } from "@playwright/test";
import { ROOT } from "../support/assets.ts";
import { removeScratchFolders, scratchFolder } from "../support/folders.ts";

test.afterEach(removeScratchFolders);

// `npm test` hands the checkout's own settings down, and a user has none of them.
const env = Object.fromEntries(Object.entries(process.env).filter(([name]) => !/onnxruntime/i.test(name)));
const npm = (cwd, ...args) => execFileSync("npm", args, { cwd, env, encoding: "utf8", stdio: "pipe" });

const SOURCES = {
  "the tarball": (folder) =>
    path.join(folder, npm(ROOT, "pack", "--silent", "--pack-destination", folder).trim().split("\n").at(-1)),
  "a git URL": () => `git+${pathToFileURL(ROOT).href}`,
};

for (const [name, source] of Object.entries(SOURCES)) {
  test(`${name} gives a working command and client`, async () => {
    const project = scratchFolder({
      "package.json": "{}",
      "notes/boiler.md": "# House\n\nThe boiler was last serviced in March 2024.",
    });
    npm(project, "install", source(project));
    const footnote = path.join(project, "node_modules/.bin/footnote");
    const options = { cwd: project, env: { ...process.env, FOOTNOTE_HOME: path.join(project, "data") } };

    const answer = JSON.parse(
      execFileSync(footnote, ["ask", "--in", "notes", "When was the boiler serviced?", "--json"], options),
    );
    expect(answer.sentences[0].citations[0]).toMatchObject({
      path: path.join(project, "notes/boiler.md"),
      quote: expect.stringContaining("March 2024"),
    });

    const server = spawn(footnote, ["serve", "--port", "0", "--json"], options);
    try {
      const { url, token } = JSON.parse((await once(readline.createInterface(server.stdout), "line"))[0]);
      expect(await (await fetch(url)).text()).toContain("<title>Footnote</title>");
      const program = `
        import { createHttpClient } from "footnote";
        const client = createHttpClient(${JSON.stringify({ url, token })});
        console.log((await client.call("search", { query: "heating", mode: "semantic" })).results[0].text);`;
      expect(execFileSync(process.execPath, ["--input-type=module", "-e", program], options).toString()).toContain(
        "boiler",
      );
    } finally {
      server.kill();
      await once(server, "exit");
    }
  });
}
