import type { AnswerStyle } from "../../src-shared/contract/answer.ts";

export const ANSWER_STYLES: Record<AnswerStyle, string> = {
  concise: "Concise",
  standard: "Standard",
  detailed: "Detailed",
  technical: "Technical",
};
