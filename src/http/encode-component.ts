/** Like `encodeURIComponent`, but does not throw on half a surrogate pair, which JSON input can hold. */
export const encodeComponent = (text: string): string => encodeURIComponent(Buffer.from(text).toString());
