import { installedElectron } from "../../scripts/electron.ts";
import { REPACKED_ELECTRON, TEST_MODELS } from "./assets.ts";

export const ELECTRON = installedElectron() ?? REPACKED_ELECTRON;

export function appEnvironment(home: string, env: Record<string, string> = {}) {
  const { ELECTRON_RUN_AS_NODE: _, ...inherited } = process.env as Record<string, string>;
  return { ...inherited, FOOTNOTE_HOME: home, FOOTNOTE_MODELS: TEST_MODELS, FOOTNOTE_CORES: "1", ...env };
}
