/** What a lecture may put on the page: its own looks, but no script, no form and nothing over the controls. */
import DOMPurify from "dompurify";
import { isLeftOut, mediaUrl } from "../state/site.js";
import { escapeMentionedTags } from "./tags.js";

const OPTIONS = {
  USE_PROFILES: { html: true, svg: true },
  FORBID_TAGS: ["style", "form", "button", "select", "textarea", "dialog"],
  FORBID_ATTR: ["name", "popover", "aria-current", "data-step", "data-line", "data-sheet"],
};

DOMPurify.addHook("afterSanitizeAttributes", (element) => {
  if (!(element instanceof HTMLElement || element instanceof SVGElement)) return;
  const classes = element.getAttribute("class");
  if (element.localName === "div" && element.classList.contains("alert")) {
    element.role = "note";
    element.dataset.callout = /\balert-(success|warning|danger)\b/.exec(classes!)?.[1] ?? "note";
  }
  // The viewer's own classes would restyle it; only a code block's language is needed. `sheets.ts` reads the rest.
  if (classes) element.dataset.class = classes;
  if (!/^language-\S+$/.test(classes ?? "")) element.removeAttribute("class");
  if (element instanceof HTMLAnchorElement && !element.getAttribute("href")?.startsWith("#")) {
    element.target = "_blank";
    element.rel = "noopener noreferrer";
  } else if (element instanceof HTMLInputElement) {
    // Markdown's task lists are the only inputs.
    Object.assign(element, { type: "checkbox", disabled: true, ariaLabel: "Done" });
  } else if (element instanceof HTMLMediaElement && element.autoplay && !element.hasAttribute("muted")) {
    // It would sound as soon as the page opens, long before its step.
    Object.assign(element, { autoplay: false, controls: true });
  } else if (element.localName === "font") element.style.color ||= element.getAttribute("color") ?? "";
  const src = element.getAttribute("src");
  // In an export, the site's media are inside the page.
  if (src && isLeftOut(src)) element.removeAttribute("src");
  else if (src?.startsWith("media/")) element.setAttribute("src", mediaUrl(src));
  tame(element.style);
});

export function sanitise(html: string): string {
  return DOMPurify.sanitize(escapeMentionedTags(html), OPTIONS);
}

/** Gives an element a rendering's `style`, and no other. */
export function applyStyle(element: HTMLElement, style: Record<string, string>): void {
  element.removeAttribute("style");
  for (const [name, value] of Object.entries(style)) element.style.setProperty(name, value);
  tame(element.style);
}

/** The URL, if following it can only open a page or write a letter. */
export function safeUrl(url: string | undefined): string | undefined {
  try {
    return url && /^(https?|mailto|file):$/.test(new URL(url, location.href).protocol) ? url : undefined;
  } catch {
    return undefined;
  }
}

function tame(style: CSSStyleDeclaration): void {
  if (style.position !== "relative") style.removeProperty("position");
  // It would show before its step.
  if (style.visibility === "visible") style.removeProperty("visibility");
  // Authors choose colours against white. On a dark page, lighten their ink, or keep ink dark on their paper.
  const { color, backgroundColor } = style;
  if (backgroundColor)
    style.color ||= `oklch(from ${backgroundColor} clamp(0.2, (0.62 - l) * 100, 0.97) 0 0)`;
  else if (color) style.color = `light-dark(${color}, oklch(from ${color} max(l, 0.76) min(c, 0.15) h))`;
}
