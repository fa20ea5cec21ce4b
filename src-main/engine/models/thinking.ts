/** What a model may think before it answers. */
export const THOUGHT_TOKENS = 1024;

/** Greedy decoding sends a thought round in circles. These are Qwen's figures; the seed keeps an answer repeatable. */
export const THINKING_SAMPLING = { temperature: 0.6, topP: 0.95, topK: 20, seed: 1 } as const;
