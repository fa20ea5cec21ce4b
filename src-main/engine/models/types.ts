import type { ChatRuntime, modelCalls } from "../../../src-shared/contract/models.ts";
import type { Turn } from "../../../src-shared/contract/search.ts";
import type { Handlers } from "../handlers.ts";
import type { Keychain } from "./endpoint/keychain.ts";

export interface EmbedderSpec {
  id: string;
  dimensions: number;
  /** The tokens that it reads of a text, its own marks and prefix left out. */
  windowTokens: number;
  multilingual: boolean;
  /** The cosines that are usual for texts that have nothing in common, and for a passage that answers its query. */
  similarity: { unrelated: number; related: number };
}

/** Vectors have length 1, and do not depend on what else is in the call. */
export interface Embedder {
  spec: EmbedderSpec;
  /** The folder with its tokenizer, for `loadTokenCounter` in another process. */
  folder: string;
  /** For work that a person is waiting for. It goes ahead of indexing. */
  embed(texts: string[], kind: "query" | "passage", signal?: AbortSignal): Promise<Float32Array[]>;
  /** The tokens that it reads of each text, counted outside this process. */
  countTokens(texts: string[], signal?: AbortSignal): Promise<number[]>;
  /** For indexing. It spreads over the cores that are free, and yields to answers. */
  embedInBackground(passages: string[], signal?: AbortSignal): Promise<Float32Array[]>;
}

export interface RerankerSpec {
  id: string;
  multilingual: boolean;
  /** Scores under which a text is very unlikely, and over which it is very likely, to answer the query. */
  score: { irrelevant: number; relevant: number };
}

export interface Reranker {
  spec: RerankerSpec;
  score(query: string, texts: string[], signal?: AbortSignal): Promise<number[]>;
}

/** Two chances. What is left of 1 is that the premise does not settle the claim. */
export interface Entailment {
  entails: number;
  contradicts: number;
}

export interface Checker {
  id: string;
  /** Throws `model` if it is not installed. */
  judge(premise: string, claim: string, signal?: AbortSignal): Promise<Entailment>;
  /** Ahead of time. A failure shows when it is first asked to judge. */
  load(): Promise<void>;
}

export interface Checkers {
  /** It ships with the app. */
  english: Checker;
  /** Nothing, while it is not installed. */
  multilingual?: Checker;
}

/** In tokens. */
export interface ReadingProgress {
  done: number;
  total: number;
}

export interface PromptImage {
  /** The words that go with it. They are left out where it is. */
  about: string;
  dataUrl: string;
}

export interface GenerateRequest {
  system: string;
  /** Ends with the user's turn. All of it stays plain text: nothing in it can act as a control token. */
  turns: Turn[];
  /** For the last turn, the most needed first. Those that a server refuses, or has no room for, are left out. */
  images?: PromptImage[];
  maxTokens: number;
  /** A model that thinks samples as its makers advise instead. */
  temperature: number;
  thinking: boolean;
  /** A JSON Schema that the reply keeps to. A server that refuses it fails with `unsupported`; another may ignore it. */
  schema?: object;
  /** Work beside a chat, such as planning. Where memory allows, the model does not forget the chat's prompt for it. */
  aside?: boolean;
  /** Never given the model's thoughts. */
  onText?: (text: string) => void;
  /** Told how much of a long prompt has been read, where the model says. */
  onReading?: (progress: ReadingProgress) => void;
  /** Asked after each `onText`. Once it is true, the generation ends as if the model had. */
  enough?: () => boolean;
  /** Rejects with `cancelled` at once. */
  signal?: AbortSignal;
}

export interface Generation {
  text: string;
  promptTokens: number;
  /** How many of those the model had read before, where that is known. */
  cachedTokens?: number;
  completionTokens: number;
  tokensPerSecond?: number;
  /** How fast the rest of the prompt was read, where there was enough of it to tell. */
  readingSpeed?: number;
  /** How many of the first `images` the server took. */
  imagesTaken?: number;
  /** Whether `maxTokens` ended it. */
  truncated: boolean;
}

/** What a model can take on, on this machine. */
export interface Capacity {
  /** Room for the prompt and the reply, with the template's own tokens allowed for. */
  contextTokens: number;
  /** Tokens of a prompt a second, as measured on its last prompts. */
  readingSpeed: number;
  /** A server does not tell. */
  parameters?: number;
}

export interface ChatModel {
  /** Differs between any two models that could answer differently. */
  id: string;
  name: string;
  /** False once a server has refused one. */
  keepsToSchemas: boolean;
  /** Set for a server. Only trying shows whether its model does. */
  mayTakeImages?: boolean;
  /** Loads the model. If its speed is not known yet, it is timed on `system`, which it has to read anyway. */
  capacity(system: string): Promise<Capacity>;
  /** Whether the prompt that it read last held this text in its first turn, so that it need not read it again. */
  hasRead(opening: string): boolean;
  countTokens(texts: string[]): Promise<number[]>;
  /** Loads the model and reads a system prompt ahead of time. */
  warm(system: string): Promise<void>;
  /** One at a time, in order of arrival. A prompt that does not fit is refused, never cut. */
  generate(request: GenerateRequest): Promise<Generation>;
}

/** A chat model as the part that owns it sees it. */
export interface RunningChatModel extends ChatModel {
  runtime(): ChatRuntime;
  close(): Promise<void>;
}

export interface SpeechModel {
  id: string;
  /** Nothing, while it is not installed. */
  folder?: string;
  /** The seconds that a second of speech is likely to take. */
  pace: number;
}

export interface Models {
  defaultEmbedder: string;
  multilingualEmbedder: string;
  multilingualChecker: string;
  /** Throws `not-found` for an id that is no embedder of the catalogue. */
  embedderSpec(id: string): EmbedderSpec;
  /** Throws `model` if it is not installed. The default one ships with the app. */
  embedder(id: string): Promise<Embedder>;
  /** The reranker in use. The default one ships with the app. */
  reranker(): Promise<Reranker>;
  checkers(): Checkers;
  /** The stems of some 15,000 everyday English words. */
  commonWords(): Promise<ReadonlySet<string>>;
  /** Nothing, while the user has chosen no model. */
  chatModel(): ChatModel | undefined;
  /** The one in use, or while there is none the one to offer. */
  speechModel(): SpeechModel;
  /** Told when a model for recordings or for scans has been downloaded, or the one for scans removed. */
  onReadingModel(listener: () => void): void;
  /** Follows settings that have been replaced as a whole. */
  reopen(): Promise<void>;
  keychain: Keychain;
  handlers: Handlers<keyof typeof modelCalls>;
  close(): Promise<void>;
}
