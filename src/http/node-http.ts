// Importing node:http reads its every export, and so loads the whole of fetch: a twentieth of a boot.
export const { STATUS_CODES, validateHeaderName, validateHeaderValue } =
  process.getBuiltinModule('node:http');
