import fc from "fast-check";
import { expect, test } from "vitest";
import { createHttpClient } from "../../../src-shared/http-client.ts";

function clientThatGets(stream: string, chunkBytes = 1000) {
  const bytes = new TextEncoder().encode(stream);
  const chunks = Array.from({ length: Math.ceil(bytes.length / chunkBytes) }, (_, at) =>
    bytes.slice(at * chunkBytes, (at + 1) * chunkBytes),
  );
  const fetch = async () =>
    new Response(ReadableStream.from(chunks), { headers: { "content-type": "text/event-stream" } });
  return createHttpClient({ url: "http://127.0.0.1", token: "t", fetch });
}

test("events survive being cut anywhere, even inside a character", async () => {
  const stream = ': heartbeat\n\nevent: token\ndata: {"text":"漢 é"}\n\nevent: done\ndata: {"found":true}\n\n';
  await fc.assert(
    fc.asyncProperty(fc.integer({ min: 1, max: 40 }), async (chunkBytes) => {
      const events = [];
      const reply = await clientThatGets(stream, chunkBytes).call(
        "ask",
        { question: "q" },
        { onEvent: (event) => events.push(event) },
      );
      expect([events, reply]).toEqual([[{ type: "token", text: "漢 é" }], { found: true }]);
    }),
  );
});

test.each([
  ['event: token\ndata: {"text":"a"}\n\n', "network"],
  ['event: error\ndata: {"error":{"code":"model","message":"m"}}\n\n', "model"],
])("a stream that ends as %j fails with %s", async (stream, code) => {
  await expect(clientThatGets(stream).call("ask", { question: "q" })).rejects.toMatchObject({ code });
});
