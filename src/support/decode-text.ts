/** The text in `bytes`, which is UTF-8 or UTF-16. Undefined if it is neither. */
export function decodeText(bytes: Uint8Array): string | undefined {
  try {
    return decoderFor(bytes).decode(bytes);
  } catch {
    return undefined;
  }
}

const UTF_8 = new TextDecoder('utf-8', { fatal: true });

function decoderFor([first, second]: Uint8Array): typeof UTF_8 {
  // With no byte-order mark, UTF-16 shows in the zero half of the first character.
  if ((first === 0xff && second === 0xfe) || second === 0)
    return new TextDecoder('utf-16le', { fatal: true });
  if ((first === 0xfe && second === 0xff) || first === 0) return new TextDecoder('utf-16be', { fatal: true });
  return UTF_8;
}
