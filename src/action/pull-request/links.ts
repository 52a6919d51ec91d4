import path from "node:path";
import { urlPart } from "../markdown.js";
import type { Report } from "./report-data.js";

/** Known to the job that posts, whatever the report claims. */
export interface Origin {
  repositoryUrl: string;
  runUrl: string;
  /** The course's folder in the workspace. */
  course: string;
}

/** The addresses that a report points at. All lie within the repository. */
export class Links {
  private readonly previewed: Set<string> | undefined;

  constructor(
    private readonly origin: Origin,
    private readonly report: Report,
  ) {
    this.previewed = report.preview?.only && new Set(report.preview.only);
  }

  commit(commit: string): string {
    return `[\`${commit.slice(0, 7)}\`](${this.origin.repositoryUrl}/commit/${commit})`;
  }

  /** `label`, linked to a line of a file in the course, unless the file lies outside the repository. */
  source(label: string, file: string, line: number): string {
    const inRepository = path.posix.join(".", this.report.folder ?? this.origin.course, file);
    // Parsers disagree on where a link's text ends if it holds code that holds backticks.
    if (inRepository.split("/")[0] === ".." || inRepository.length > 500 || label.includes("``"))
      return label;
    const { repositoryUrl } = this.origin;
    const anchor = line ? `#L${line}` : "";
    return `[${label}](${repositoryUrl}/blob/${this.report.commit}/${urlPart(inRepository)}${anchor})`;
  }

  previewUrl(): string | undefined {
    const artifact = this.report.preview?.artifact;
    return artifact ? `${this.origin.runUrl}/artifacts/${artifact}` : undefined;
  }

  /** `label`, linked to a step of a lecture if the preview has it. */
  step(label: string, id: string, step: number): string {
    const url = this.previewUrl();
    const shown = url && (this.previewed?.has(id) ?? true) && id.length <= 500;
    return shown ? `[${label}](${url}#/?trace=${urlPart(id)}&step=${step})` : label;
  }
}
