import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import fs from "node:fs";
import http from "node:http";
import type { AddressInfo } from "node:net";
import path from "node:path";
import { promisify } from "node:util";
import { PYTHON, PYTHON_ENV, RUNTIME } from "../support/python.js";
import { button, run, status, test, whoseRun, write } from "./editingFixture.js";
import { expect, open } from "./fixtures.js";

/** Pyodide's own wheels are only on its CDN, so these are packed anew from what pip has installed. */
const PACK = `
import importlib.metadata, sys, zipfile
for name, wheel in zip(sys.argv[1::2], sys.argv[2::2]):
    with zipfile.ZipFile(wheel, "w") as archive:
        for file in importlib.metadata.files(name):
            if file.suffix not in (".pyc", ".so", ".pyd"):
                archive.write(file.locate(), str(file))
`;

test("a package comes from a mirror with its dependency, and a picture from the web needs no network", async ({
  page,
  publish,
}) => {
  test.setTimeout(300_000);
  const site = publish({
    "lectrace.toml": '[lectrace]\neditable = true\nscripts = ["*.py"]\n',
    "template.py": "pass",
    "mirror/dot.svg": '<svg xmlns="http://www.w3.org/2000/svg" width="4" height="4"/>',
  });
  const at = (...parts: string[]) => path.join(site.course, ...parts);
  const python = (...words: string[]) =>
    promisify(execFile)(PYTHON, words, { cwd: site.course, env: PYTHON_ENV });
  const lock = JSON.parse(fs.readFileSync(path.join(RUNTIME, "pyodide-lock.json"), "utf8"));
  const packages = [lock.packages.jinja2, lock.packages.markupsafe];
  await python("-c", PACK, ...packages.flatMap((one) => [one.name, at("mirror", one.file_name)]));
  for (const one of packages)
    one.sha256 = createHash("sha256")
      .update(fs.readFileSync(at("mirror", one.file_name)))
      .digest("hex");
  fs.writeFileSync(at("mirror/pyodide-lock.json"), JSON.stringify(lock));

  const asked: string[] = [];
  const mirror = http.createServer(({ url }, response) => {
    asked.push(url!.slice(1));
    response.end(fs.readFileSync([at("mirror", url!), path.join(RUNTIME, url!)].find(fs.existsSync)!));
  });
  await new Promise<void>((resolve) => mirror.listen(0, "127.0.0.1", resolve));
  const url = `http://127.0.0.1:${(mirror.address() as AddressInfo).port}`;
  const code = [
    // No import statement names the package, so only the run can tell that it is needed.
    "import lectrace, pkgutil",
    'jinja2 = pkgutil.resolve_name("jinja2")',
    'print(jinja2.Template("{{ sum | e }}").render(sum="1 < 2"))',
    `lectrace.image("${url}/dot.svg", alt="A dot")`,
  ];
  fs.writeFileSync(at("template.py"), code.join("\n"));
  await python("-P", "-m", "lectrace", "build", "--runtime", url).finally(() => mirror.close());
  expect(asked.filter((name) => name.endsWith(".whl"))).toEqual(packages.map((one) => one.file_name));

  await open(page, site, "template", 0, "&animate=0");
  await button(page, "Edit").click();
  await run(page);
  await expect(page.getByRole("log")).toHaveText("1 &lt; 2");
  await expect(page.getByRole("img", { name: "A dot" })).toHaveJSProperty("naturalWidth", 4);
  await button(page, "First difference").click();
  await expect(whoseRun(page)).toContainText("the same as the lecture’s");

  await write(page, "import markupsafe\nimport six\n");
  await run(page, "Line 2: ModuleNotFoundError");
  await expect(status(page)).toContainText(
    "Only Python's own modules and the packages that this lecture uses",
  );
});
