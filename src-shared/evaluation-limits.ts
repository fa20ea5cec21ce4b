/** Of a question file. It is here, apart from the schemas, so that the window needs no zod. */
export const MAX_QUESTIONS_LENGTH = 4_000_000;
