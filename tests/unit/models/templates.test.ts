import { Gemma4ChatWrapper, QwenChatWrapper } from "node-llama-cpp";
import { expect, test } from "vitest";
import { wrapperFor } from "../../../src-main/engine/models/chat/chat-wrapper.ts";
import { backendFor } from "../../../src-main/engine/models/chat/llama-loader.ts";

const qwen = ({ customWrapperSettings }) => new QwenChatWrapper(customWrapperSettings.qwen);
const gemma = ({ customWrapperSettings }) => new Gemma4ChatWrapper(customWrapperSettings.gemma4);
const template = (opening: string, unthinking: string) =>
  `{{ messages[0].content }}{% if add_generation_prompt %}{{ ${JSON.stringify(opening)} }}{% if not enable_thinking %}{{ ${JSON.stringify(unthinking)} }}{% endif %}{% endif %}`;

function prompt(wrapper, response: string[] = []) {
  const chatHistory = [
    { type: "user", text: "When?" },
    { type: "model", response },
  ];
  return wrapper.generateContextState({ chatHistory }).contextText.toString();
}

test.each([
  ["Qwen3", qwen, "<|im_end|>\n<|im_start|>assistant\n", "<think>\n\n</think>\n\n"],
  ["Qwen3 Instruct-2507", qwen, "<|im_end|>\n<|im_start|>assistant\n", ""],
  ["a large Gemma 4", gemma, "<turn|>\n<|turn>model\n", "<|channel>thought\n<channel|>"],
  ["a small Gemma 4", gemma, "<turn|>\n<|turn>model\n", ""],
])("with thinking off, the reply of %s opens as its own template has it", (_, resolve, opening, unthinking) => {
  const wrapper = wrapperFor(template(opening, unthinking), false, resolve);
  expect(prompt(wrapper).split("When?")[1]).toBe(opening + unthinking);
  expect(prompt(wrapper, ["In 1887"]).split("When?")[1]).toBe(`${opening + unthinking}In 1887`);
});

test("Apple silicon keeps to Metal when the graphics card is not to be used", () => {
  expect(backendFor(false, { platform: "darwin", arch: "arm64" })).toBe("metal");
  expect(backendFor(false, { platform: "darwin", arch: "x64" })).toBe(false);
  expect(backendFor(false, { platform: "linux", arch: "arm64" })).toBe(false);
  expect(backendFor(true, { platform: "darwin", arch: "arm64" })).toBe("auto");
});
