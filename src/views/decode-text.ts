/** The text in `bytes`, which is UTF-8 unless a byte-order mark says UTF-16. Undefined if it is neither. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    return decoderFor(bytes).decode(bytes);
  } catch {
    return undefined;
  }
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

function decoderFor([first, second]: Uint8Array): typeof UTF_8 {
  if (first === 0xff && second === 0xfe) return new TextDecoder('utf-16le', { fatal: true });
  if (first === 0xfe && second === 0xff) return new TextDecoder('utf-16be', { fatal: true });
  return UTF_8;
}
