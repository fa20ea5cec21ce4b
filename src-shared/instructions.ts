// Apart from the schemas, so that the window need not load zod.
export const MAX_INSTRUCTIONS_LENGTH = 2000;
