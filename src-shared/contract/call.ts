import { z } from "zod";

/**
 * Who may make a call. `read` and `write` calls stay inside one library, so a token can be held to it.
 * `admin` calls reach the whole data folder or the disk.
 */
export type Access = "read" | "write" | "admin";

export interface Call<
  Input extends z.ZodType = z.ZodType,
  Output extends z.ZodType = z.ZodType,
  Event extends z.ZodType = z.ZodType,
> {
  summary: string;
  /** A GET takes its input from the query string, so its fields must be strings. */
  route: `${"GET" | "POST"} /${string}`;
  /** The HTTP status of a success, where it is not 200. */
  status?: number;
  access: Access;
  input: Input;
  output: Output;
  /** What the call sends while it runs. Each event has a `type`, which is its SSE name. */
  events?: Event;
}

export function call<Input extends z.ZodType, Output extends z.ZodType, Event extends z.ZodType = z.ZodNever>(
  declaration: Call<Input, Output, Event>,
): Call<Input, Output, Event> {
  return declaration;
}

export const LibraryName = z.string().trim().min(1).max(80);
export const FilePath = z.string().min(1).max(4096);

/** Without `library`, a call means the default one. */
export const InLibrary = z.object({ library: LibraryName.optional() });
export const Nothing = z.object({});

/** Milliseconds by stage; `total` is always there. */
export const Timings = z.record(z.string(), z.number());
export type Timings = z.infer<typeof Timings>;

export const Progress = z.object({
  type: z.literal("progress"),
  label: z.string(),
  done: z.number(),
  total: z.number(),
});
export type Progress = z.infer<typeof Progress>;
