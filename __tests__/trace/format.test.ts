import { execFileSync } from "node:child_process";
import path from "node:path";
import ts from "typescript";
import { describe, expect, test } from "vitest";
import * as format from "../../src/trace/format.js";
import { PYTHON, PYTHON_ENV, ROOT } from "../support/python.js";

const FOLDER = path.join(ROOT, "src/trace");
/** Python passes these on without looking inside, and types them as plain dicts. */
const OPAQUE = ["renderings", "stats", "thumbnail"];

/** `src/trace` as tsc sees it, with `edit` applied to one file. */
function compiled(file: string, edit = (text: string) => text): ts.Program {
  const { config } = ts.readConfigFile(path.join(ROOT, "tsconfig.json"), ts.sys.readFile);
  const { options } = ts.parseJsonConfigFileContent(config, ts.sys, ROOT);
  const host = ts.createCompilerHost(options);
  host.readFile = (name) =>
    path.resolve(name) === path.join(FOLDER, file) ? edit(ts.sys.readFile(name)!) : ts.sys.readFile(name);
  return ts.createProgram([path.join(FOLDER, "read.ts")], { ...options, types: [] }, host);
}

/** A type spelled out down to its scalars, as `format-in-python.py` spells one out. */
function shapeOf(checker: ts.TypeChecker, whole: ts.Type, opaque = false): string {
  const shape = (type: ts.Type) => shapeOf(checker, type, opaque);
  const shapes = (type: ts.Type): string[] => {
    if (type.isUnion()) return type.types.flatMap(shapes);
    if (type.flags & ts.TypeFlags.Undefined) return [];
    if (!(type.flags & (ts.TypeFlags.Object | ts.TypeFlags.Intersection)))
      return [checker.typeToString(checker.getBaseTypeOfLiteralType(type))];
    const inner = checker.getTypeArguments(type as ts.TypeReference);
    if (checker.isArrayType(type)) return [`Array<${shape(inner[0]!)}>`];
    if (checker.isTupleType(type)) {
      const { elementFlags } = (type as ts.TupleTypeReference).target;
      const items = inner.map(
        (item, at) => (elementFlags[at]! & ts.ElementFlags.Rest ? "..." : "") + shape(item),
      );
      const shorter = elementFlags.at(-1) === ts.ElementFlags.Optional ? [items.slice(0, -1)] : [];
      return [items, ...shorter].map((row) => `[${row.join(", ")}]`);
    }
    if (opaque) return ["object"];
    if (type.getStringIndexType()) return [`Record<${shape(type.getStringIndexType()!)}>`];
    const fields = type.getProperties().map((field) => {
      const mark = field.flags & ts.SymbolFlags.Optional ? "?" : "";
      return `${field.name}${mark}: ${shapeOf(checker, checker.getTypeOfSymbol(field), OPAQUE.includes(field.name))}`;
    });
    return [`{${fields.sort().join("; ")}}`];
  };
  return [...new Set(shapes(whole))].sort().join(" | ");
}

describe("Python and TypeScript", () => {
  const script = path.join(import.meta.dirname, "format-in-python.py");
  const python = JSON.parse(execFileSync(PYTHON, ["-B", script], { env: PYTHON_ENV, encoding: "utf8" }));

  test("have the same constants", () => {
    expect(python.constants).toEqual({ ...format });
  });

  test.each(["TraceFile", "LectureEntry"])("give %s the same fields and rows", (name) => {
    const program = compiled("format.ts");
    const checker = program.getTypeChecker();
    const module = checker.getSymbolAtLocation(program.getSourceFile(path.join(FOLDER, "format.ts"))!)!;
    const type = checker.getDeclaredTypeOfSymbol(checker.tryGetMemberInModuleExports(name, module)!);
    expect(python.types[name].split("; ")).toEqual(shapeOf(checker, type).split("; "));
  });
});

test.each([
  ["nothing", "format.ts", "", "", false],
  ["a type gains an optional field", "format.ts", "interface Chapter {", "$& icon?: string;", true],
  ["a type loses a field", "stored-values.ts", "latex?: string;", "", true],
  ["a type gains a choice", "format.ts", '"shown" | "hidden"', '$& | "dimmed"', true],
  ["a row gains an item", "format.ts", "rendering: number]", "rendering: number, more: number]", true],
  ["a check gains a field", "read.ts", "line: isCount, level: isCount", "$&, icon: isText", true],
  ["a check makes an optional field required", "read.ts", "name: optional(isText)", "name: isText", true],
])("tsc compares the checks with the types when the change is that %s", (_, file, from, to, fails) => {
  const errors = ts.getPreEmitDiagnostics(compiled(file, (text) => text.replace(from, to)));
  expect(errors.some((error) => /(read|checks)\.ts$/.test(error.file?.fileName ?? ""))).toBe(fails);
});
