import type { Plugin } from "vite";

/** A lecture may point at pictures, video and chart data anywhere. Only `scripts` may run. */
export function policyTag(scripts: string): string {
  const policy = [
    "default-src 'none'",
    `script-src ${scripts}`,
    // KaTeX, Vega and a lecture's own `style` all set styles inline.
    "style-src 'self' 'unsafe-inline'",
    "font-src 'self' data:",
    "img-src * data: blob:",
    "media-src * data: blob:",
    "connect-src * data:",
    // Edited code runs in a sandboxed page of the site's.
    "frame-src 'self'",
    "base-uri 'none'",
    "form-action 'none'",
  ];
  return `<meta http-equiv="Content-Security-Policy" content="${policy.join("; ")}" />`;
}

export const POLICY_MARKER = "<!--lectrace:policy-->";

export function securityPolicy(): Plugin {
  return {
    name: "security-policy",
    transformIndexHtml: (html) => html.replace(POLICY_MARKER, policyTag("'self'")),
  };
}
