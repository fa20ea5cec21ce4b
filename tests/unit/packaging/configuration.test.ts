// What can be checked of the installers on any one system.
import fs from "node:fs";
import path from "node:path";
import { FileMatcher } from "app-builder-lib/out/fileMatcher.js";
import { getConfig, validateConfiguration } from "app-builder-lib/out/util/config/config.js";
import { describe, expect, test } from "vitest";
import { supplyWindowsRuntime } from "../../../scripts/windows-runtime.ts";
import { ROOT } from "../../support/assets.ts";
import { scratchFolder } from "../../support/folders.ts";

const config = await getConfig(ROOT, null, null);
const locked = JSON.parse(fs.readFileSync(path.join(ROOT, "package-lock.json"), "utf8")).packages;
const exclusions = config.files.flatMap((set) => set.filter ?? set).filter((pattern) => pattern.startsWith("!"));

/** Those of the files that electron-builder's own matcher keeps for a system. */
function kept(files, system) {
  const expand = (pattern) => pattern.replace(/\$\{(\w+)\}/g, (_, name) => system[name]);
  const keeps = new FileMatcher(ROOT, ROOT, expand, ["**/*", ...exclusions]).createFilter();
  return files.filter((file) => keeps(path.join(ROOT, file), { isDirectory: () => false }));
}

const librariesOf = (name) =>
  fs
    .readdirSync(path.join(ROOT, name), { recursive: true })
    .filter((file) => /\.(node|dll|dylib|so(\.\d+)?)$/.test(file))
    .map((file) => path.posix.join(name, ...file.split(path.sep)));

test("the configuration fits electron-builder's schema, and the files that it names exist", async () => {
  await validateConfiguration(config, { isEnabled: false });
  const { mac, win, linux, nsis, deb } = config;
  const named = [
    mac.icon,
    mac.entitlements,
    win.icon,
    win.extraResources[0].from,
    nsis.include,
    linux.icon,
    linux.extraFiles[0].from,
    deb.fpm[0].split("=")[0],
  ];
  expect(named.filter((file) => !fs.existsSync(path.join(ROOT, file)))).toEqual([]);
  expect([mac, win, linux].flatMap((system) => system.target.map(({ target }) => target))).toEqual([
    "dmg",
    "nsis",
    "AppImage",
    "deb",
    "tar.gz",
  ]);
});

describe.each([
  { os: "mac", platform: "darwin", arch: "arm64", llama: ["mac-arm64-metal"] },
  {
    os: "win",
    platform: "win32",
    arch: "x64",
    llama: ["win-x64", "win-x64-cuda", "win-x64-cuda-ext", "win-x64-vulkan"],
  },
  {
    os: "linux",
    platform: "linux",
    arch: "x64",
    llama: ["linux-x64", "linux-x64-cuda", "linux-x64-cuda-ext", "linux-x64-vulkan"],
  },
])("$os on $arch", (system) => {
  test("the lock holds a build of every native package", () => {
    const isBuildFor = (name, { platform, arch }) =>
      locked[`node_modules/${name}`]?.os?.includes(platform) && locked[`node_modules/${name}`].cpu?.includes(arch);
    const builds = (entry) => Object.keys(entry.optionalDependencies ?? {});
    const native = Object.entries(locked).filter(
      ([, entry]) => !entry.dev && builds(entry).some((name) => locked[`node_modules/${name}`]?.cpu),
    );
    const parents = native.filter(([, entry]) => entry.cpu?.length !== 1);
    expect(parents.map(([name]) => name)).toEqual(
      expect.arrayContaining(["node_modules/@lancedb/lancedb", "node_modules/node-llama-cpp"]),
    );
    expect(
      parents.filter(([, entry]) => !builds(entry).some((name) => isBuildFor(name, system))).map(([name]) => name),
    ).toEqual([]);
  });

  test.each(["dist/vendor/onnxruntime", "node_modules/@photostructure/sqlite", "node_modules/node-web-audio-api"])(
    "of %s, only its own libraries are packed",
    (name) => {
      const files = kept(librariesOf(name), system);
      expect(files.some((file) => file.endsWith(".node"))).toBe(true);
      expect(files.filter((file) => !new RegExp(`[/.]${system.platform}[/-]${system.arch}\\b`).test(file))).toEqual([]);
    },
  );

  test("of llama.cpp, only its own builds are packed", () => {
    const manifests = Object.keys(locked)
      .filter((name) => /^node_modules\/@node-llama-cpp\/[^/]+$/.test(name))
      .map((name) => `${name}/package.json`);
    expect(kept(manifests, system).map((file) => file.split("/")[2])).toEqual(system.llama);
  });
});

test("every package that is shipped has a licence that suits an MIT project", () => {
  const permissive = /^\(?(MIT|ISC|Apache-2\.0|BSD|0BSD|BlueOak-1\.0\.0|Zlib|PSF-2\.0|CC0-1\.0)/;
  const licenceOf = (entry, name) =>
    entry.license ?? JSON.parse(fs.readFileSync(path.join(ROOT, name, "package.json"), "utf8")).licenses?.[0].type;
  // libheif is under the LGPL, and a user may replace it. Mediabunny is under the MPL, and shipped unchanged.
  // Sharp is installed for transformers.js, and never shipped.
  const shipped = Object.entries(locked).filter(
    ([name, entry]) => !entry.dev && !/@img\/sharp-|libheif-js|mediabunny/.test(name),
  );
  expect(
    shipped
      .filter(([name, entry]) => !permissive.test(licenceOf(entry, name)))
      .map(([name, entry]) => `${name}: ${entry.license}`),
  ).toEqual([]);
});

test("the declared macOS is the one that ONNX Runtime was built for", () => {
  const library = fs.readFileSync(
    path.join(ROOT, "dist/vendor/onnxruntime/bin/napi-v6/darwin/arm64/libonnxruntime.1.dylib"),
  );
  const BUILD_VERSION = 0x32;
  let command = 32;
  while (library.readUInt32LE(command) !== BUILD_VERSION) command += library.readUInt32LE(command + 4);
  expect(`${library.readUInt16LE(command + 14)}.${library[command + 13]}`).toBe(config.mac.minimumSystemVersion);
});

describe("on Windows", () => {
  const appWithRuntime = () => {
    const app = scratchFolder();
    fs.cpSync(path.join(ROOT, "dist/vendor/onnxruntime/bin/napi-v6/win32/x64"), path.join(app, "onnx"), {
      recursive: true,
    });
    return app;
  };
  const RUNTIME = ["msvcp140", "msvcp140_1", "msvcp140_atomic_wait", "vcruntime140", "vcruntime140_1"].map(
    (name) => `${name}.dll`,
  );

  test("the C++ runtime is put beside the libraries that import it", () => {
    const app = appWithRuntime();
    // Any library that needs Windows alone will do for the runtime's own.
    const standIn = fs.readFileSync(path.join(app, "onnx/dxil.dll"));
    supplyWindowsRuntime(app, [scratchFolder(Object.fromEntries(RUNTIME.map((name) => [name, standIn])))]);
    expect(fs.readdirSync(path.join(app, "onnx"))).toEqual(expect.arrayContaining(RUNTIME));
  });

  test("packaging stops where an import can't be met", () => {
    expect(() => supplyWindowsRuntime(appWithRuntime(), [])).toThrow(
      /onnxruntime\.dll needs msvcp140_atomic_wait\.dll/,
    );
  });
});
