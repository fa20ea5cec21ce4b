// `npm run build`. npm also runs it before it packs the project or installs it from git, so the package needs no download.
import { buildAll } from "./build.ts";
import { bundleModels, bundleOcrModel } from "./bundle-models.ts";
import { keepNodeLicence } from "./node-licence.ts";

keepNodeLicence();
await buildAll();
await bundleModels().catch((error: Error) => {
  // An install may have only the registry in reach. A tarball without its models would fail someone else, later.
  if (/^(?:pack|publish)$/.test(process.env.npm_command ?? "")) throw error;
  console.error(`The built-in models were not fetched. ${error.message} HF_ENDPOINT can name a mirror.`);
});
await bundleOcrModel();
