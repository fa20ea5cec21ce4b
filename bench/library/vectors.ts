import { seededRandom } from "../../src-main/engine/support/seeded.ts";

export const DIMENSIONS = 384;

const FIELDS = 30;
const TOPICS_PER_FIELD = 100;
export const PASSAGES_PER_DOCUMENT = 20;
/** The shares of a vector's squared length. Two passages of a document have a cosine of 0.5, strangers of 0.05. */
const SHARES = { common: 0.05, field: 0.1, topics: 0.2, document: 0.15, passage: 0.5 };
const NOISE_POOL = 1 << 20;

/**
 * Vectors that lie roughly as a sentence embedder's do, since embedding a million passages would take hours.
 * Each document mixes two topics, so that no partition of the space holds all of a query's neighbours.
 */
export class VectorMaker {
  readonly #random = seededRandom("7");
  readonly #noise = Float32Array.from({ length: NOISE_POOL + DIMENSIONS }, () => this.#gaussian());
  readonly #common = this.#direction();
  readonly #fields = Array.from({ length: FIELDS }, () => this.#direction());
  readonly #topics = Array.from({ length: FIELDS * TOPICS_PER_FIELD }, () => this.#direction());

  /** The passages of a new document. */
  document(passages: number = PASSAGES_PER_DOCUMENT): Float32Array[] {
    const centre = new Float32Array(DIMENSIONS);
    addTo(centre, this.#common, SHARES.common);
    addTo(centre, this.#direction(), SHARES.document);
    const mainShare = 0.5 + this.#random() / 2;
    for (const share of [mainShare, 1 - mainShare]) {
      const topic = Math.floor(this.#random() * this.#topics.length);
      addTo(centre, this.#topics[topic], SHARES.topics * share);
      addTo(centre, this.#fields[topic % FIELDS], SHARES.field * share);
    }
    return Array.from({ length: passages }, () => this.#around(centre, SHARES.passage));
  }

  /** A question about a passage: its cosine with it is about 0.65. */
  question(passage: Float32Array): Float32Array {
    return this.#around(passage, 1.4);
  }

  #around(centre: Float32Array, share: number): Float32Array {
    const vector = centre.slice();
    addTo(vector, this.#direction(), share);
    const length = Math.sqrt(vector.reduce((sum, value) => sum + value * value, 0));
    for (let at = 0; at < DIMENSIONS; at++) vector[at] = (vector[at] ?? 0) / length;
    return vector;
  }

  /** Of about length 1. Two windows on a pool of noise are far quicker than fresh numbers, and as good as unique. */
  #direction(): Float32Array {
    const [a, b] = [Math.floor(this.#random() * NOISE_POOL), Math.floor(this.#random() * NOISE_POOL)];
    const direction = new Float32Array(DIMENSIONS);
    const scale = 1 / Math.sqrt(2 * DIMENSIONS);
    for (let at = 0; at < DIMENSIONS; at++) {
      direction[at] = ((this.#noise[a + at] ?? 0) + (this.#noise[b + at] ?? 0)) * scale;
    }
    return direction;
  }

  #gaussian(): number {
    return Math.sqrt(-2 * Math.log(1 - this.#random())) * Math.cos(2 * Math.PI * this.#random());
  }
}

function addTo(vector: Float32Array, direction: Float32Array | undefined, share: number): void {
  const weight = Math.sqrt(share);
  for (let at = 0; at < DIMENSIONS; at++) vector[at] = (vector[at] ?? 0) + (direction?.[at] ?? 0) * weight;
}
