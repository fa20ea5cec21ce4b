import { buildMain, buildWindow } from "./build.ts";
import { bundleModels } from "./bundle-models.ts";
import { useTestOcr } from "./test-setup/ocr-model.ts";

await buildMain();
await bundleModels();
useTestOcr();
if (process.argv.includes("serve")) await buildWindow();
// npm runs scripts in the project's root, but paths on the command line are meant from where it was called.
process.chdir(process.env.INIT_CWD ?? ".");
await import(new URL("../dist/src-main/cli/main.js", import.meta.url).href);
