const UNKNOWN = 'application/octet-stream';
const MEDIA_TYPE = /^[\w.+-]{1,60}\/[\w.+-]{1,120}$/;
const ALWAYS_MARKED = /^(?:image|audio|video)\/(?!svg\+xml$)/;
// These say how a file is wrapped, of which the client's own word says more: an SVG is XML.
const WRAPPERS = new Map([
  ['application/xml', /[/+]xml$/],
  ['application/x-cfb', /^application\/(?:msword|vnd\.ms-)/],
]);

/** The type that a file's first bytes show. The client is believed only about a kind that has no such mark. */
export async function mediaTypeOf(path: string, claimed: string): Promise<string> {
  // Loaded here, so that an application with no uploads starts without it.
  const { fileTypeFromFile, supportedMimeTypes } = await import('file-type');
  const declared = MEDIA_TYPE.test(claimed) ? claimed.toLowerCase() : UNKNOWN;
  const found = (await fileTypeFromFile(path).catch(() => undefined))?.mime;
  if (found !== undefined) return WRAPPERS.get(found)?.test(declared) ? declared : found;
  const hasMark =
    ALWAYS_MARKED.test(declared) || (supportedMimeTypes.has(declared) && !/^text\/|xml$/.test(declared));
  return hasMark ? UNKNOWN : declared;
}
