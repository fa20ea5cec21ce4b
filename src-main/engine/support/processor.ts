import fs from "node:fs";
import { FootnoteError } from "../../../src-shared/errors.ts";

/** LanceDB's Linux build uses these, and dies without a word on a processor that lacks one. */
const NEEDED_ON_LINUX_X64 = ["avx2", "fma", "f16c"];

export interface Processor {
  platform: string;
  arch: string;
  /** Unknown where the system does not list them. */
  features?: string[];
}

function thisProcessor(): Processor {
  const { platform, arch } = process;
  const cpuinfo =
    platform === "linux" && fs.existsSync("/proc/cpuinfo") ? fs.readFileSync("/proc/cpuinfo", "utf8") : "";
  return {
    platform,
    arch,
    features: cpuinfo
      .match(/^flags\s*:(.*)$/m)?.[1]
      ?.trim()
      .split(" "),
  };
}

/** Call it before any native library is loaded. */
export function checkProcessor({ platform, arch, features }: Processor = thisProcessor()): void {
  const refuse = (message: string): never => {
    throw new FootnoteError("unsupported", message);
  };
  if (arch !== "x64" && arch !== "arm64")
    refuse(`Footnote can't run on ${arch}. It needs a 64-bit x86 or Arm processor.`);
  if (platform === "darwin" && arch === "x64") {
    refuse("Footnote needs a Mac with Apple silicon. If this is one, run Footnote without Rosetta.");
  }
  const lacking =
    arch === "x64" && features ? NEEDED_ON_LINUX_X64.filter((feature) => !features.includes(feature)) : [];
  if (lacking.length > 0) {
    refuse(
      `This processor lacks ${lacking.join(", ").toUpperCase()}, which Footnote needs. Most made since 2015 have it. ` +
        "In a virtual machine, pass the host's processor type through.",
    );
  }
}
