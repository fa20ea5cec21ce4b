import { execFileSync, execSync } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

/** Keep it the version that transformers.js names, and that of `onnxruntime-common`. */
const RUNTIME = "onnxruntime-node@1.30.0";
const RUNTIME_INTEGRITY =
  "sha512-twhs1C2C/BFkz1yc5OY0KIU2GUq6DURO7hD4bx5Q2Qy3nAMJwRXW8xU3NVczE29VA9lolLOYepoD8fjTGOfIqw==";

function replaceOnce(text: string, before: string, after: string): string {
  if (text.split(before).length !== 2) throw new Error(`transformers.js has changed: "${before}" is not in it once.`);
  return text.replace(before, after);
}

/** From the registry or npm's cache, without running any of its scripts. */
function unpackRuntime(folder: string): void {
  const fetch = `npm pack ${RUNTIME} --prefer-offline --no-dry-run --pack-destination . --loglevel=error`;
  execSync(fetch, { cwd: folder, stdio: ["ignore", "ignore", 2] });
  const [tarball = ""] = fs.readdirSync(folder);
  const hash = createHash("sha512")
    .update(fs.readFileSync(path.join(folder, tarball)))
    .digest("base64");
  if (`sha512-${hash}` !== RUNTIME_INTEGRITY)
    throw new Error(`${RUNTIME} is not what was published. Check the registry.`);
  execFileSync("tar", ["xzf", tarball, "--strip-components=1", "package/dist", "package/bin"], { cwd: folder });
  fs.rmSync(path.join(folder, tarball));
  const manifest = {
    type: "commonjs",
    main: "dist/index.js",
    description: RUNTIME,
    license: "MIT",
    author: "Microsoft",
  };
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify(manifest));
}

/**
 * Puts transformers.js and ONNX Runtime into `dist/vendor`, where `#transformers` leads. As a dependency, ONNX Runtime
 * would run an install script that fetches CUDA libraries from outside the registry, and no package can switch that off.
 * So `package.json` overrides it with a package that has no script.
 */
export function vendorRuntime(root: string): void {
  const [vendor, transformers] = [
    path.join(root, "dist/vendor"),
    path.join(root, "node_modules/@huggingface/transformers"),
  ];
  fs.rmSync(vendor, { recursive: true, force: true });
  fs.mkdirSync(path.join(vendor, "onnxruntime"), { recursive: true });
  unpackRuntime(path.join(vendor, "onnxruntime"));
  fs.copyFileSync(path.join(transformers, "LICENSE"), path.join(vendor, "transformers.LICENSE"));
  let code = fs.readFileSync(path.join(transformers, "dist/transformers.node.mjs"), "utf8");
  code = replaceOnce(code, 'requireFromHere("onnxruntime-node")', 'requireFromHere("./onnxruntime")');
  // It wants an image library, which no model here uses.
  code = replaceOnce(code, 'import sharp from "sharp";', 'const sharp = () => { throw new Error("No images."); };');
  fs.writeFileSync(
    path.join(vendor, "transformers.mjs"),
    `// Changed by Footnote's build: two imports are replaced.\n${code}`,
  );
}
