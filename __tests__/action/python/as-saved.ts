/** The ways in which editors and shells save a text. */
export const AS_SAVED: Record<string, (text: string) => Buffer> = {
  "a byte-order mark": (text) => Buffer.from(`\ufeff${text}`),
  CRLF: (text) => Buffer.from(text.replaceAll("\n", "\r\n")),
  CR: (text) => Buffer.from(text.replaceAll("\n", "\r")),
  "UTF-16": (text) => Buffer.from(`\ufeff${text.replaceAll("\n", "\r\n")}`, "utf16le"),
  "big-endian UTF-16": (text) => Buffer.from(`\ufeff${text}`, "utf16le").swap16(),
  "unmarked UTF-16": (text) => Buffer.from(text, "utf16le"),
  "a code page": (text) => Buffer.from(text, "latin1"),
  "tabs and trailing spaces": (text) =>
    Buffer.from(text.replaceAll(" = ", "\t=\t").replaceAll("\n", " \t\n")),
  "no final newline": (text) => Buffer.from(text.trimEnd()),
};
