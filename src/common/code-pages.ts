import iconv from "iconv-lite";

/** TextEncoder writes UTF-8 alone, and DS games and flashcarts predate it. `lost` is the first character that did not fit. */
export function encodeText(text: string, encoding: string): { bytes: Uint8Array; lost: string | undefined } {
  const bytes = iconv.encode(text, encoding);
  const back = [...iconv.decode(bytes, encoding)];
  return { bytes, lost: [...text].find((character, index) => back[index] !== character) };
}
