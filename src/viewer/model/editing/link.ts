/** Edits as one word in an address. People share these, so this form is read for ever. */
import type { Sources } from "./project.js";

const MOST_BYTES = 2_000_000;

/** JSON, deflated, in base64 for URLs. */
export async function packEdits(changes: Sources): Promise<string> {
  const stream = new Blob([JSON.stringify(changes)]).stream().pipeThrough(new CompressionStream("deflate"));
  return toBase64(new Uint8Array(await new Response(stream).arrayBuffer()))
    .replaceAll("+", "-")
    .replaceAll("/", "_")
    .replaceAll("=", "");
}

/** Rejects if the word is cut off or too large. What it gives is a stranger's data. */
export async function unpackEdits(word: string): Promise<unknown> {
  const bytes = Uint8Array.from(atob(word.replaceAll("-", "+").replaceAll("_", "/")), (c) => c.charCodeAt(0));
  let size = 0;
  const bounded = new TransformStream<Uint8Array, Uint8Array>({
    transform(piece, output) {
      if ((size += piece.length) > MOST_BYTES) throw new RangeError("The edits are too large.");
      output.enqueue(piece);
    },
  });
  const stream = new Blob([bytes])
    .stream()
    .pipeThrough(new DecompressionStream("deflate"))
    .pipeThrough(bounded);
  return new Response(stream).json();
}

export function toBase64(bytes: Uint8Array): string {
  let text = "";
  for (let at = 0; at < bytes.length; at += 8192)
    text += String.fromCharCode(...bytes.subarray(at, at + 8192));
  return btoa(text);
}
