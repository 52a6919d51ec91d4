import fs from "node:fs";
import path from "node:path";
import type { LectureEntry, SiteIndex, TraceFile } from "../../trace/format.js";
import { readIndex, readTrace } from "../../trace/read.js";
import { isWithin } from "../runner/job.js";

/** A built site on disk. */
export class Site {
  readonly index: SiteIndex;

  constructor(readonly folder: string) {
    this.index = readIndex(fs.readFileSync(this.file("traces/index.json"), "utf8"));
  }

  trace(lecture: LectureEntry): TraceFile {
    return readTrace(fs.readFileSync(this.file(lecture.trace), "utf8"));
  }

  /** In bytes. */
  sizeOf(name: string): number {
    return fs.statSync(this.file(name)).size;
  }

  /** To the same place in another site's folder. */
  copy(name: string, folder: string): void {
    fs.cpSync(this.file(name), path.join(folder, path.relative(this.folder, this.file(name))));
  }

  private file(name: string): string {
    const file = path.resolve(this.folder, name);
    if (!isWithin(this.folder, file))
      throw new Error(`The site names ${JSON.stringify(name)}, which lies outside it.`);
    return file;
  }
}
