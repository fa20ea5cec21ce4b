const MEGABYTE = 1024 * 1024;

export interface Limits {
  bodyBytes: number;
  uploadBytes: number;
  /** A token may send `burst` requests at once, and `requestsPerSecond` from then on. */
  requestsPerSecond: number;
  burst: number;
  openRequestsPerToken: number;
  /** The model writes one answer at a time. A second place lets the next question be searched meanwhile. */
  runningQuestions: number;
  waitingQuestionsPerToken: number;
  waitingQuestions: number;
  heartbeatMs: number;
}

export const LIMITS: Limits = {
  bodyBytes: 4 * MEGABYTE,
  uploadBytes: 32 * MEGABYTE,
  requestsPerSecond: 200,
  burst: 2000,
  openRequestsPerToken: 256,
  runningQuestions: 2,
  waitingQuestionsPerToken: 32,
  waitingQuestions: 128,
  heartbeatMs: 10_000,
};

export function inMegabytes(bytes: number): string {
  return `${Number((bytes / MEGABYTE).toPrecision(3))} MB`;
}
