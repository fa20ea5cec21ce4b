import { z } from "zod";
import type { ChatModel, GenerateRequest } from "./types.ts";

type Request = Pick<GenerateRequest, "system" | "turns" | "maxTokens" | "signal" | "aside">;

function parseJson(text: string): unknown {
  try {
    // A server that ignores the schema often fences its JSON.
    return JSON.parse(text.slice(text.indexOf("{"), text.lastIndexOf("}") + 1));
  } catch {
    return undefined;
  }
}

/**
 * A reply in the shape of `schema`, or nothing if it was cut short or a server ignored the shape. llama.cpp's grammars
 * know objects whose fields are all required, arrays, enums, strings, numbers and booleans.
 */
export async function generateObject<Shape extends z.ZodObject>(
  model: ChatModel,
  schema: Shape,
  request: Request,
): Promise<z.infer<Shape> | undefined> {
  const { $schema: _, ...jsonSchema } = z.toJSONSchema(schema);
  const { text } = await model.generate({ ...request, schema: jsonSchema, temperature: 0, thinking: false });
  return schema.safeParse(parseJson(text)).data;
}
