import path from "node:path";

const TYPES: Record<string, string> = {
  ".html": "text/html",
  ".js": "text/javascript",
  ".css": "text/css",
  ".json": "application/json",
  ".svg": "image/svg+xml",
};

export function contentType(file: string): string {
  return TYPES[path.extname(file)] ?? "application/octet-stream";
}
