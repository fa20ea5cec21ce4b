import { z } from "zod";
import { HOST_NAME } from "../host-name.ts";
import { MAX_INSTRUCTIONS_LENGTH } from "../instructions.ts";
import { AnswerStyle, Effort } from "./answer.ts";
import { call, Nothing } from "./call.ts";

export const Settings = z.object({
  style: AnswerStyle,
  effort: Effort,
  /** The user's own instructions to the chat model. */
  instructions: z.string().max(MAX_INSTRUCTIONS_LENGTH),
  /** Let a model that can think do so before it answers. Its thoughts are never shown. */
  thinking: z.boolean(),
  theme: z.enum(["system", "light", "dark"]),
  useGpu: z.boolean(),
  /** Minutes without a question before the chat model gives its memory back. */
  idleMinutes: z.number().min(0.01).max(1440),
  apiEnabled: z.boolean(),
  apiPort: z.number().int().min(0).max(65_535),
  /** Names besides localhost at which the API answers, such as `host.docker.internal`. It still listens on 127.0.0.1 alone. */
  apiHosts: z.array(z.string().max(253).regex(HOST_NAME, "Give a host's name alone, without a port")).max(20),
  /** Let MCP clients add text to a library. */
  mcpCanAdd: z.boolean(),
});
export type Settings = z.infer<typeof Settings>;

export const DEFAULT_SETTINGS: Settings = {
  style: "standard",
  effort: "normal",
  instructions: "",
  thinking: false,
  theme: "system",
  useGpu: true,
  idleMinutes: 10,
  apiEnabled: false,
  apiPort: 4817,
  apiHosts: [],
  mcpCanAdd: false,
};

/** Says what to fetch again. It carries no data, so a listener that misses one loses nothing. */
export const Change = z.object({
  type: z.literal("change"),
  topic: z.enum([
    "status",
    "files",
    "libraries",
    "chats",
    "models",
    "settings",
    "access",
    "evaluation",
    "grids",
    "categories",
  ]),
});
export type Change = z.infer<typeof Change>;

export const settingsCalls = {
  "settings.get": call({
    summary: "Read the settings",
    route: "GET /v1/settings",
    access: "admin",
    input: Nothing,
    output: Settings,
  }),
  "settings.update": call({
    summary: "Change some settings",
    route: "POST /v1/settings",
    access: "admin",
    input: Settings.partial().extend({
      /** The instructions that the new ones were made from. If others have been saved since, nothing changes. */
      instructionsWere: z.string().max(MAX_INSTRUCTIONS_LENGTH).optional(),
    }),
    output: Settings,
  }),
  watch: call({
    summary: "Hear of changes until the caller leaves",
    route: "POST /v1/watch",
    access: "admin",
    input: Nothing,
    output: Nothing,
    events: Change,
  }),
};
