import fc from "fast-check";
import { afterAll } from "vitest";
import { removeScratchFolders } from "./folders.ts";

fc.configureGlobal({ seed: Number(process.env.FOOTNOTE_SEED ?? 20_261_221) });
afterAll(removeScratchFolders);
