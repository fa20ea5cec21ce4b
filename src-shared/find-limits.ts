/** How many matches `documents.find` gives at a time. */
export const MOST_MATCHES = 1000;
