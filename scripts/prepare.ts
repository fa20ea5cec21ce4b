// `npm run build`. npm also runs it before it packs the project or installs it from git, so the package needs no download.
import { buildAll } from "./build.ts";
import { bundleModels } from "./bundle-models.ts";

await buildAll();
await bundleModels();
