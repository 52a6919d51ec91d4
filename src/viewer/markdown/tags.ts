/** Tells the tags that a text uses from those that it only mentions, which would vanish or swallow the rest. */

/** With no attribute and no content, these show nothing. */
const EMPTY = /^(a|area|audio|base|canvas|embed|iframe|img|input|link|meta|object|source|track|video)$/;
/** The sanitiser takes these away. */
const REMOVED = /^(body|button|dialog|form|head|html|script|select|style|template|textarea|title)$/;
const COMPLETE = /^(br|hr|wbr)$/;
/** Within their table or list, these need no closing tag. */
const PARTS = /^(col|colgroup|dd|dt|li|tbody|td|tfoot|th|thead|tr)$/;

export function escapeMentionedTags(html: string): string {
  const lower = html.toLowerCase();
  const drawing = lower.includes("<svg");
  return html.replace(
    /<(\/?)([a-z][\w-]*)(>?)/gi,
    (tag, slash: string, written: string, bare: string, at: number) => {
      // `List<int>` and `<eos>` are words.
      const unknown = !drawing && document.createElement(written) instanceof HTMLUnknownElement;
      const mentioned = unknown || (bare && !slash && isMention(written.toLowerCase(), lower, at));
      return mentioned ? `&lt;${tag.slice(1)}` : tag;
    },
  );
}

/** Whether a tag without attributes, as in "a <div> has no looks", is a word. `<b>never closed` is not. */
function isMention(name: string, html: string, at: number): boolean {
  if (COMPLETE.test(name) || html.includes(`</${name}>`, at)) return false;
  if (EMPTY.test(name) || REMOVED.test(name)) return true;
  if (PARTS.test(name) && /<\/(table|ul|ol|dl)>/.test(html)) return false;
  const startsLine = at === 0 || html[at - 1] === "\n";
  return !startsLine && /^($|[\s,.;:!?)]|<\/)/.test(html.slice(at + name.length + 2, at + name.length + 4));
}
