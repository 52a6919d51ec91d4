import { useRef, useState } from "react";
import { Dialog } from "../controls/Dialog.js";
import { formatAddress } from "../model/address.js";
import { chapterAt, stepsOfChapter } from "../model/navigation.js";
import type { Open, State } from "../state/store.js";
import "./share.css";

export default function Share({
  state: { address },
  open,
  onClose,
}: {
  state: State;
  open: Open;
  onClose: () => void;
}) {
  const { lecture, entry } = open;
  const chapter = chapterAt(lecture, address.step ?? 0);
  const title = lecture.trace.chapters[chapter]?.title ?? entry.title;
  const embed = stepsOfChapter(lecture, chapter);
  const page = location.href.replace(/#.*/, "");
  const player =
    page + formatAddress({ ...address, step: undefined, part: undefined, line: undefined, embed });
  const frame =
    `<iframe src="${escaped(player)}" title="${escaped(title)}" width="700" height="450" ` +
    'style="max-width: 100%; border: 1px solid #ccc" loading="lazy"></iframe>';
  const local = location.protocol === "file:" || /^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname);
  return (
    <Dialog name="Share" className="share" onClose={onClose}>
      <Copyable label="Link to this step" action="Copy link" text={page + formatAddress(address)} rows={2} />
      <Copyable label={`Embed “${title}” in another page`} action="Copy embed code" text={frame} rows={4} />
      {local && <p>These addresses work only on this computer. Share from the published site.</p>}
    </Dialog>
  );
}

function Copyable({
  label,
  action,
  text,
  rows,
}: {
  label: string;
  action: string;
  text: string;
  rows: number;
}) {
  const field = useRef<HTMLTextAreaElement>(null);
  const [outcome, setOutcome] = useState("");
  const copy = async (): Promise<void> => {
    try {
      await navigator.clipboard.writeText(text);
      setOutcome("Copied.");
    } catch {
      // The clipboard is closed to a page without HTTPS.
      field.current!.select();
      setOutcome("Selected. Copy it with your keyboard.");
    }
  };
  return (
    <section>
      <label>
        {label}
        <textarea ref={field} readOnly rows={rows} value={text} onFocus={(event) => event.target.select()} />
      </label>
      <button onClick={copy}>{action}</button>
      <span role="status">{outcome}</span>
    </section>
  );
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}
