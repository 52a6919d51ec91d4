/** Text files as editors and shells save them: with a byte-order mark, in UTF-16, in a code page. */
import fs from "node:fs";

/** With `\n` line ends. Undefined if there is no such file. */
export function readSavedText(file: string): string | undefined {
  if (!fs.statSync(file, { throwIfNoEntry: false })?.isFile()) return undefined;
  return decode(fs.readFileSync(file)).replace(/\r\n?/g, "\n");
}

/**
 * Runs `work` while the files are plain UTF-8, which is all that uv reads, and then puts back every byte.
 * They are changed in place because they name one another, and packages, by relative paths.
 */
export async function whilePlain<T>(
  files: string[],
  work: () => Promise<T>,
  edit: (text: string, file: string) => string = (text) => text,
): Promise<T> {
  const saved = files.map((file) => ({ file, bytes: fs.readFileSync(file) }));
  try {
    for (const { file } of saved) writeIfDifferent(file, Buffer.from(edit(readSavedText(file) ?? "", file)));
    return await work();
  } finally {
    for (const { file, bytes } of saved) writeIfDifferent(file, bytes);
  }
}

function writeIfDifferent(file: string, bytes: Buffer): void {
  if (!fs.readFileSync(file).equals(bytes)) fs.writeFileSync(file, bytes);
}

function decode(bytes: Buffer): string {
  // These files begin with an ASCII character, so its zero byte gives away UTF-16 without a mark.
  if ((bytes[0] === 0xff && bytes[1] === 0xfe) || bytes[1] === 0)
    return new TextDecoder("utf-16le").decode(bytes);
  if ((bytes[0] === 0xfe && bytes[1] === 0xff) || bytes[0] === 0)
    return new TextDecoder("utf-16be").decode(bytes);
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    // Package names and versions are ASCII, so a wrong guess at the code page can only garble prose.
    return new TextDecoder("windows-1252").decode(bytes);
  }
}
