import type { Chunking } from "./contract/library.ts";

export const DEFAULT_CHUNKING: Chunking = { tokens: 200 };
