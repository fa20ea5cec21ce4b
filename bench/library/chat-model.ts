import { TEST_GGUF } from "../../tests/support/assets.ts";

/** The tests' model is far smaller than any that people use, so a benchmark can be given another. */
export const BENCH_GGUF: string = process.env.FOOTNOTE_BENCH_GGUF ?? TEST_GGUF;
