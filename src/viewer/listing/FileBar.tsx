import { CornerLeftUp } from "lucide-preact";
import type { SourceFile } from "../../trace/format.js";
import { fileAt } from "../../trace/locations.js";
import type { Lecture } from "../model/lecture.js";
import { lookAt, returnToLecture } from "../model/listing/files.js";
import { goTo } from "../state/store.js";

interface Props {
  lecture: Lecture;
  step: number;
  shown: SourceFile;
}

/** The lecture's file and the modules that it steps into. Choosing one leaves the step where it is. */
export function FileBar({ lecture, step, shown }: Props) {
  const { trace, replay } = lecture;
  const running = fileAt(trace, replay.length > 0 ? replay.line(step) : 1);
  return (
    <nav className="file-bar" aria-label="Files">
      {trace.files.map((file) => (
        <button
          key={file.path}
          className={`file ${file === running ? "running" : ""}`}
          aria-current={file === shown}
          title={file === running ? "The step is in this file" : undefined}
          onClick={() => goTo(lookAt(lecture, step, file))}
        >
          {file.path}
        </button>
      ))}
      {running !== trace.files[0] && (
        <button className="return" onClick={() => goTo(returnToLecture(lecture, step))}>
          <CornerLeftUp aria-hidden />
          Back to the lecture
        </button>
      )}
    </nav>
  );
}
