/** Question sets, scores and trials. */
export const evaluateCalls = {};
