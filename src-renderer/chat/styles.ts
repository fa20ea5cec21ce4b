import type { AnswerStyle, Effort } from "../../src-shared/contract/answer.ts";

export const ANSWER_STYLES: Record<AnswerStyle, string> = {
  concise: "Concise",
  standard: "Standard",
  detailed: "Detailed",
  technical: "Technical",
};

export const EFFORTS: Record<Effort, string> = { quick: "Quick", normal: "Normal", thorough: "Thorough" };
