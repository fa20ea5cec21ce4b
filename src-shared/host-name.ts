export const HOST_NAME = /^[a-z\d](?:[a-z\d.-]*[a-z\d])?$/i;
