import { execFileSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";

/** Microsoft's C++ runtime, which a clean Windows lacks. */
const RUNTIME = /^(?:msvcp|vcruntime|vcomp|concrt)140\w*\.dll$/;
const PART_OF_WINDOWS = new RegExp(
  `^(?:(?:api|ext)-ms-win-.*|${`advapi32 bcrypt bcryptprimitives cfgmgr32 combase comctl32 comdlg32 crypt32 d2d1 d3d9 d3d11 d3d12
  dbghelp dnsapi dwmapi dwrite dxcore dxgi fontsub gdi32 imm32 iphlpapi kernel32 mmdevapi msvcrt ncrypt netapi32 ntdll ole32 oleaut32 pdh powrprof
  propsys psapi rpcrt4 secur32 setupapi shell32 shlwapi ucrtbase user32 userenv usp10 uxtheme version winhttp winmm wintrust ws2_32`.replace(
    /\s+/g,
    "|",
  )})\\.dll$`,
);
/** The program that loads the library, and what a graphics driver brings. Without that, the processor is used. */
const BROUGHT_BY_OTHERS = /^(?:node\.exe|vulkan-1\.dll|nvcuda\.dll|cu(?:dart|blas)\w*\.dll)$/;

/** The libraries that a Windows binary needs in order to load, in lower case. Those that it loads on demand are not. */
export function importsOf(binary: Buffer): string[] {
  // Some packages hold the binaries of every system.
  if (binary.toString("latin1", 0, 2) !== "MZ") return [];
  const header = binary.readUInt32LE(0x3c);
  const optional = header + 24;
  const sections = Array.from(
    { length: binary.readUInt16LE(header + 6) },
    (_, at) => optional + binary.readUInt16LE(header + 20) + 40 * at,
  );
  const offsetOf = (address: number): number => {
    const section = sections.findLast((each) => binary.readUInt32LE(each + 12) <= address) ?? 0;
    return address - binary.readUInt32LE(section + 12) + binary.readUInt32LE(section + 20);
  };
  const table = binary.readUInt32LE(optional + (binary.readUInt16LE(optional) === 0x20b ? 120 : 104));
  const names: string[] = [];
  for (let entry = table && offsetOf(table); table && binary.readUInt32LE(entry + 12) !== 0; entry += 20) {
    const start = offsetOf(binary.readUInt32LE(entry + 12));
    names.push(binary.toString("latin1", start, binary.indexOf(0, start)).toLowerCase());
  }
  return names;
}

/** The folders of the runtime that Visual Studio provides for shipping. `VCToolsRedistDir` names another. */
export function redistributableFolders(): string[] {
  const named = process.env.VCToolsRedistDir;
  if (named) return fs.readdirSync(path.join(named, "x64")).map((name) => path.join(named, "x64", name));
  const finder = path.join(process.env["ProgramFiles(x86)"] ?? "", "Microsoft Visual Studio/Installer/vswhere.exe");
  if (!fs.existsSync(finder)) return [];
  const query = ["-latest", "-products", "*", "-find", "VC/Redist/MSVC/*/x64/Microsoft.VC*/*.dll"];
  const files = execFileSync(finder, query, { encoding: "utf8" }).trim().split(/\r?\n/);
  return [...new Set(files.map((file) => path.dirname(file)))].sort().reverse();
}

/**
 * Puts the C++ runtime beside each library that imports it, which is where Windows looks when Node loads one. Throws if
 * any library needs something else that neither Windows nor the app has.
 */
export function supplyWindowsRuntime(app: string, runtimeFolders: readonly string[]): void {
  const waiting = fs
    .readdirSync(app, { recursive: true, encoding: "utf8" })
    .filter((name) => /\.(?:dll|node|exe)$/i.test(name))
    .map((name) => path.join(app, name));
  const lacking: string[] = [];
  for (const binary of waiting) {
    const folder = path.dirname(binary);
    for (const name of importsOf(fs.readFileSync(binary))) {
      const isBeside = fs.readdirSync(folder).some((each) => each.toLowerCase() === name);
      if (isBeside || PART_OF_WINDOWS.test(name) || BROUGHT_BY_OTHERS.test(name)) continue;
      const source = RUNTIME.test(name) && runtimeFolders.map((each) => path.join(each, name)).find(fs.existsSync);
      if (source) fs.copyFileSync(source, path.join(folder, name));
      if (source) waiting.push(path.join(folder, name));
      else lacking.push(`${path.relative(app, binary)} needs ${name}`);
    }
  }
  if (lacking.length > 0) {
    const remedy = "For the C++ runtime, install Visual Studio's C++ tools, or set VCToolsRedistDir.";
    throw new Error(`These would not load on a clean Windows. ${remedy}\n${lacking.join("\n")}`);
  }
}
