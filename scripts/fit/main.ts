// `npm run fit -- <what> <path...>` prints weights to paste into the engine. `docs/fitting.md` describes the files.
import { bundleModels } from "../bundle-models.ts";
import { fitCheck } from "./check.ts";
import { fitSureness } from "./sureness.ts";

const [what, ...paths] = process.argv.slice(2);
const fit = what === "check" && paths.length > 0 ? fitCheck : what === "sureness" && paths.length === 2 && fitSureness;
if (!fit) {
  console.error("Usage: npm run fit -- check <answers.jsonl>... | sureness <questions.jsonl> <documents folder>");
  process.exit(2);
}
await bundleModels();
await fit(paths);
