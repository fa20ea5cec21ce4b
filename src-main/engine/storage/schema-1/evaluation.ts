export const EVALUATION_TABLES = "";
