import type { ReactNode } from "preact/compat";
import { findLecture, formatAddress } from "./model/address.js";
import { TraceError } from "../trace/read.js";
import { addressOf, type State } from "./state/store.js";

/** Stands where the lecture would, and says why it is not there. */
export function Notice({ state: { address, index, failure, live } }: { state: State }) {
  if (failure) {
    const newer = failure instanceof TraceError && failure.reason === "newer";
    const subject = index ? "This lecture" : "This course";
    return (
      <Message title={newer ? `${subject} needs a newer viewer` : `${subject} could not be loaded`}>
        <p role="alert">{failure.message}</p>
        <button onClick={() => location.reload()}>Reload</button>
      </Message>
    );
  }
  const pending = live && live !== "lost" ? findLecture(live.pending, address.trace) : undefined;
  if (pending) {
    return (
      <Message title={`Tracing ${pending.id}…`}>
        <p>It opens as soon as it has run.</p>
      </Message>
    );
  }
  if (!index || findLecture(index.lectures, address.trace)) return <Message title="Loading…" loading />;
  const [first] = index.lectures;
  return first ? (
    <Message title={`There is no lecture “${address.trace}”`}>
      <p>
        It may have been renamed. The course begins with{" "}
        <a href={formatAddress(addressOf(first.id))}>{first.title}</a>.
      </p>
    </Message>
  ) : (
    <Message title="There are no lectures yet">
      <p>
        A lecture is a Python file that imports <code>lectrace</code> and defines <code>main()</code>.
      </p>
    </Message>
  );
}

function Message({ title, loading, children }: { title: string; loading?: boolean; children?: ReactNode }) {
  return (
    <main className={loading ? "notice loading" : "notice"}>
      <h1>{title}</h1>
      {children}
    </main>
  );
}
