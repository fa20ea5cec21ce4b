// `npm run fit -- <what> <path...>` prints weights to paste into the engine. `docs/fitting.md` describes the files.
import { bundleModels } from "../bundle-models.ts";
import { fitSureness } from "./sureness.ts";

const [what, ...paths] = process.argv.slice(2);
if (what !== "sureness" || paths.length !== 2) {
  console.error("Usage: npm run fit -- sureness <questions.jsonl> <documents folder>");
  process.exit(2);
}
await bundleModels();
await fitSureness(paths);
