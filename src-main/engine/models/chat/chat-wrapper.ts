import { Template } from "@huggingface/jinja";
import {
  type ChatWrapper,
  type ChatWrapperGenerateContextStateOptions,
  type ChatWrapperGeneratedContextState,
  Gemma4ChatWrapper,
  LlamaText,
  type ResolveChatWrapperWithModelOptions,
  SpecialTokensText,
} from "node-llama-cpp";
import { THOUGHT_TOKENS } from "../thinking.ts";

const GEMMAS_EMPTY_THOUGHT = "<|channel>thought\n<channel|>";

/** What a file's template puts after the question, with thinking off. Nothing where it can't be rendered. */
function replyOpening(template: string | undefined): string | undefined {
  const content = "QUESTION";
  const settings = { add_generation_prompt: true, enable_thinking: false, bos_token: "", eos_token: "" };
  try {
    return (
      template &&
      new Template(template)
        .render({ messages: [{ role: "user", content }], ...settings })
        .split(content)
        .at(-1)
    );
  } catch {
    // The wrapper's own habit then stands.
    return undefined;
  }
}

/** The larger Gemma 4 models are trained to find an empty thought when they are not to think. */
class Gemma4AfterEmptyThought extends Gemma4ChatWrapper {
  override generateContextState(options: ChatWrapperGenerateContextStateOptions): ChatWrapperGeneratedContextState {
    const last = options.chatHistory.at(-1);
    if (last?.type !== "model") return super.generateContextState(options);
    const raw = LlamaText(new SpecialTokensText(GEMMAS_EMPTY_THOUGHT)).toJSON();
    const thought = { type: "segment", segmentType: "thought", text: "", ended: true, raw } as const;
    const chatHistory = options.chatHistory.with(-1, { ...last, response: [thought, ...last.response] });
    return super.generateContextState({ ...options, chatHistory });
  }
}

/** node-llama-cpp has one wrapper for a family of models, whose own templates differ in how a reply opens. */
export function wrapperFor(
  template: string | undefined,
  thinking: boolean,
  resolve: (options: ResolveChatWrapperWithModelOptions) => ChatWrapper,
): ChatWrapper {
  const opening = thinking ? "" : replyOpening(template);
  const wrapper = resolve({
    warningLogs: false,
    // The file's template decides which of these applies.
    customWrapperSettings: {
      qwen: { thoughts: (opening?.includes("<think>") ?? true) ? "discourage" : "auto" },
      gemma4: { reasoning: thinking },
      jinjaTemplate: { reasoning: thinking },
      harmony: { reasoningEffort: thinking ? "medium" : "low" },
      muse: { reasoningStrength: thinking ? "medium" : "low" },
      seed: { thinkingBudget: thinking ? THOUGHT_TOKENS : 0 },
    },
  });
  const lacksThought = wrapper instanceof Gemma4ChatWrapper && opening?.endsWith(GEMMAS_EMPTY_THOUGHT);
  return lacksThought ? new Gemma4AfterEmptyThought({ reasoning: false }) : wrapper;
}
