import { z } from "zod";
import { call, InLibrary } from "./call.ts";

export const sampleCalls = {
  "samples.add": call({
    summary: "Add a few sample files about the Voyager spacecraft",
    route: "POST /v1/samples",
    status: 202,
    access: "write",
    input: InLibrary,
    output: z.object({ paths: z.array(z.string()), questions: z.array(z.string()) }),
  }),
};
