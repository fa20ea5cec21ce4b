import type http from "node:http";
import { json } from "node:stream/consumers";

export const OLLAMA_CLOUD = "https://ollama.com:443";

/** An imitation of Ollama. `models` gives each name's `remote_host`, and may be changed. Nothing is forwarded. */
export function imitateOllama(models: Record<string, string | undefined>, owner = "library") {
  const ollama = { models, tagsStatus: 200, asked: [] as string[] };
  const listener: http.RequestListener = async (request, response) => {
    const send = (body: object, status = 200) => void response.writeHead(status).end(JSON.stringify(body));
    const entries = Object.entries(ollama.models);
    if (request.url === "/v1/models") return send({ data: entries.map(([id]) => ({ id, owned_by: owner })) });
    if (request.url === "/api/tags") {
      const tags = { models: entries.map(([name, remote_host]) => ({ name, remote_host })) };
      return send(ollama.tagsStatus === 200 ? tags : {}, ollama.tagsStatus);
    }
    if (request.method === "GET") return send({}, 404);
    ollama.asked.push(((await json(request)) as { model: string }).model);
    const choice = { delta: { content: "In 1887." }, finish_reason: "stop" };
    response.end(`data: ${JSON.stringify({ choices: [choice] })}\n\ndata: [DONE]\n\n`);
  };
  return Object.assign(ollama, { listener });
}
