import { exportChat, exportChatToWord } from "../chats/export.ts";
import { TolerantChats } from "../chats/tolerant-chats.ts";
import type { Libraries } from "../library/types.ts";
import type { Services } from "../services.ts";
import type { RightOfWay } from "../support/right-of-way.ts";
import { unlessStopped } from "../support/unless-stopped.ts";
import { Answerer } from "./answerer.ts";
import { checkText } from "./check/check-text.ts";
import type { Resources } from "./context.ts";
import type { Answers } from "./types.ts";

export function openAnswers(
  services: Services,
  libraries: Libraries,
  resources: Omit<Resources, "drawPage">,
  rightOfWay: RightOfWay,
): Answers {
  const chats = new TolerantChats(services.database, services.changes);
  const drawPage: Resources["drawPage"] = async (request, signal) =>
    libraries.handlers["documents.page"](request, { signal, emit() {} });
  const answerer = new Answerer(services, { ...resources, drawPage }, chats);
  const idOf = (library?: string): number => libraries.get(library).id;
  const answer: Answers["answer"] = (library, request, context) =>
    rightOfWay.claim(() => answerer.answer(library, request, context));

  return {
    answer,
    rehearse: (library, request, context) => answerer.rehearse(library, request, context),
    rated: (library) => chats.rated(library.id),
    forgetUnsaved() {
      chats.forgetUnsaved();
      answerer.forgetCached();
    },
    handlers: {
      ask: ({ library, ...request }, context) => answer(libraries.get(library), request, context),
      check: async ({ library, answer, sources, question }, { signal }) => {
        const embedder = await libraries.get(library).embedder();
        const means = { embedder, checkers: resources.models.checkers(), question, signal };
        return { sentences: await services.cores.foreground(() => checkText(answer, sources, means)) };
      },
      "answers.prepare": async ({ library }, { signal }) => {
        await unlessStopped(answerer.prepare(libraries.get(library)), signal);
        return {};
      },
      "answers.trace": ({ library, id }) => chats.trace(idOf(library), id),
      "answers.rate": ({ library, id, rating }) => {
        chats.rate(idOf(library), id, rating);
        return {};
      },
      "chats.create": ({ library, title }) => chats.create(idOf(library), title),
      "chats.list": ({ library, match }) => ({ chats: chats.list(idOf(library), match) }),
      "chats.get": ({ library, id }) => chats.read(idOf(library), id),
      "chats.rename": ({ library, id, title }) => chats.rename(idOf(library), id, title),
      "chats.show": ({ library, id, answer }) => {
        chats.show(idOf(library), id, answer);
        return {};
      },
      "chats.remove": async ({ library, id }) => {
        chats.remove(idOf(library), id);
        await services.copies.forgetErased();
        return {};
      },
      "chats.export": ({ library, id, format }) => {
        const chat = chats.read(idOf(library), id);
        return format === "docx" ? exportChatToWord(chat) : exportChat(chat, format);
      },
    },
  };
}
