import { Dialog } from "../controls/Dialog.js";
import { formatAddress } from "../model/address.js";
import { chapterAt, stepsOfChapter } from "../model/stepping/navigation.js";
import { relocate } from "../model/stepping/relocate.js";
import type { Open, State } from "../state/store.js";
import { Copyable } from "./Copyable.js";

export default function Share({ state, open, onClose }: { state: State; open: Open; onClose: () => void }) {
  const { entry, original } = open;
  const lecture = original ?? open.lecture;
  const address = { ...state.address, edit: undefined };
  if (original) address.step = relocate(open.lecture, address.step ?? 0, original);
  const chapter = chapterAt(lecture, address.step ?? 0);
  const title = lecture.trace.chapters[chapter]?.title ?? entry.title;
  const { from, to } = stepsOfChapter(lecture, chapter);
  // Without `from`, a script's player opens before its first line.
  const embed = { from: from === 0 && lecture.hasStart ? undefined : from, to };
  const page = location.href.replace(/#.*/, "");
  const player =
    page + formatAddress({ ...address, step: undefined, part: undefined, line: undefined, embed });
  const frame =
    `<iframe src="${new URL(player).href}" title="${escaped(title)}" width="700" height="450" ` +
    'style="max-width: 100%; border: 1px solid #ccc" loading="lazy"></iframe>';
  const local = location.protocol === "file:" || /^(localhost|127\.0\.0\.1|\[::1\])$/.test(location.hostname);
  return (
    <Dialog name="Share" className="share" onClose={onClose}>
      <Copyable label="Link to this step" action="Copy link" text={page + formatAddress(address)} rows={2} />
      <Copyable label={`Embed “${title}” in another page`} action="Copy embed code" text={frame} rows={4} />
      {original && (
        <p>These lead to the lecture’s run. To share your edits, use the link button in the editor.</p>
      )}
      {local && <p>These addresses work only on this computer. Share from the published site.</p>}
    </Dialog>
  );
}

function escaped(text: string): string {
  return text.replaceAll("&", "&amp;").replaceAll('"', "&quot;").replaceAll("<", "&lt;");
}
