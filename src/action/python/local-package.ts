/** Dependencies that live in the repository. They change without any version changing, so their content counts. */
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";

export interface LocalPackage {
  /** A wheel, an archive or a folder. */
  path: string;
  editable: boolean;
}

const NOT_CODE = /^\.|^(__pycache__|node_modules|_site)$|\.(egg-info|md)$/;

export function isVirtualEnvironment(folder: string): boolean {
  return fs.existsSync(path.join(folder, "pyvenv.cfg"));
}

export function hashLocalPackage(local: LocalPackage, course: string): string {
  const hash = createHash("sha256");
  const add = (file: string): void => {
    const stats = fs.lstatSync(file, { throwIfNoEntry: false });
    if (stats?.isDirectory()) {
      // Editable code inside the course is imported where it lies, and the tracer records who imports it.
      if ((local.editable && file === course) || isVirtualEnvironment(file)) return;
      for (const name of fs.readdirSync(file).sort()) if (!NOT_CODE.test(name)) add(path.join(file, name));
    } else if (stats && fs.statSync(file, { throwIfNoEntry: false })?.isFile()) {
      hash.update(`${path.relative(local.path, file)}\0${stats.size}\0`).update(fs.readFileSync(file));
    }
  };
  if (!(local.editable && local.path.startsWith(course + path.sep))) add(local.path);
  return hash.digest("hex");
}
