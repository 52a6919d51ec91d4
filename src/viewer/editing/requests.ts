/**
 * An edited run's trace must not make the page request what the lecture does not. Its renderings and its markup
 * are checked, and a further security policy catches what a chart or a graph might compute.
 */
import DOMPurify from "dompurify";
import type { LectureEntry, TraceFile } from "../../trace/format.js";
import { markdownIn, toHtml } from "../markdown/parse.js";
import { sanitise } from "../markdown/sanitise.js";
import { addressesIn, confined, isInline, mayLoad } from "../model/editing/addresses.js";
import { getState } from "../state/store.js";

const ADDRESS_ATTRIBUTE = /^(src|srcset|poster|background|href|xlink:href|action|ping|data)$/;
const WORDS_ATTRIBUTE = /^(alt|title|aria-.*|data-.*)$/;

/** Of the lecture's markup. One that is only linked to has `link ` before it. */
let known = new Set<string>();
let learnt: TraceFile | undefined;
let isLearning = false;

DOMPurify.addHook("afterSanitizeAttributes", (element) => {
  if (!isLearning && !getState().open?.original) return;
  for (const { name, value } of [...element.attributes]) {
    const isLink = element.localName === "a" && name.endsWith("href");
    const isHarmless = ADDRESS_ATTRIBUTE.test(name)
      ? (isInline(value) && name !== "srcset" && !isLink) || (value.startsWith("#") && name.endsWith("href"))
      : WORDS_ATTRIBUTE.test(name) || !mayLoad(value);
    const address = isLink ? `link ${value}` : value;
    if (isLearning && !isHarmless) known.add(address);
    else if (!isHarmless && !known.has(address)) element.removeAttribute(name);
  }
});

// A policy lasts as long as the page. So if the teacher's own work comes up against ours, the page starts anew.
document.addEventListener("securitypolicyviolation", ({ originalPolicy }) => {
  if (originalPolicy.startsWith("img-src") && !getState().open?.original) location.reload();
});

/** Call this before the run is shown. */
export function confine(run: TraceFile, lecture: TraceFile, entry: LectureEntry): TraceFile {
  if (learnt !== lecture) learn(lecture, entry);
  return { ...run, renderings: confined(run, lecture, entry.media) };
}

function learn(lecture: TraceFile, entry: LectureEntry): void {
  known = new Set(entry.media);
  isLearning = true;
  try {
    for (const rendering of lecture.renderings) {
      if (rendering.type === "html") sanitise(rendering.text);
      else
        for (const text of markdownIn(rendering))
          if (/<|\]\(|\]:|:\/\/|www\.|@/.test(text)) toHtml(text, false, lecture.cells.length > 0);
    }
  } finally {
    isLearning = false;
  }
  learnt = lecture;
  const loaded = [...known].filter((address) => !address.startsWith("link "));
  narrowPolicy([...loaded, ...lecture.renderings.flatMap(addressesIn)]);
}

function narrowPolicy(addresses: string[]): void {
  const sources = ["media/", "traces/", "editing/", "__lectrace/", ...addresses].flatMap(sourceFor);
  const allowed = ["data:", ...new Set(sources)].join(" ");
  const policy = ["img-src", "media-src", "connect-src"].map((kind) => `${kind} ${allowed}`).join("; ");
  const tag = Object.assign(document.createElement("meta"), {
    httpEquiv: "Content-Security-Policy",
    content: policy,
  });
  document.head.append(tag);
}

function sourceFor(address: string): string[] {
  const inStyle = [...address.matchAll(/url\(["']?([^"')]+)/g)].map(([, url]) => url!);
  return (inStyle.length > 0 ? inStyle : [address]).flatMap((each) => {
    if (!URL.canParse(each, location.href) || /^media\/./.test(each)) return [];
    const { protocol, host, pathname } = new URL(each, location.href);
    // A policy cannot name an IPv6 address, as `serve` may have.
    if (host.startsWith("[")) return host === location.host ? ["'self'"] : [];
    return protocol.startsWith("http")
      ? [`${protocol}//${host}${pathname.replace(/[;,]/g, encodeURIComponent)}`]
      : [];
  });
}
