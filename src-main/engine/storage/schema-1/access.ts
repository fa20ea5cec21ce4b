export const ACCESS_TABLES = "";
