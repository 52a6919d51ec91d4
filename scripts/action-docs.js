// Rewrites the tables in docs/action.md from action.yml and the reusable workflow.
import fs from "node:fs";
import { fileURLToPath } from "node:url";
import { format } from "prettier";
import { parse } from "yaml";

const read = (name) => fs.readFileSync(new URL(`../${name}`, import.meta.url), "utf8");

function table(heading, fields) {
  const withDefaults = heading === "Input";
  const row = (name, standard, description) =>
    `| ${[name, ...(withDefaults ? [standard] : []), description].join(" | ")} |`;
  const rows = Object.entries(fields).map(([name, { default: standard = "", description }]) =>
    row(`\`${name}\``, standard === "" ? "" : `\`${standard}\``, description),
  );
  return [row(heading, "Default", "Meaning"), row("-", "-", "-"), ...rows].join("\n");
}

export function currentPage() {
  const action = parse(read("action.yml"));
  const workflow = parse(read(".github/workflows/lectures.yml")).on.workflow_call;
  const tables = {
    "action inputs": table("Input", action.inputs),
    "action outputs": table("Output", action.outputs),
    "workflow inputs": table("Input", workflow.inputs),
    "workflow outputs": table("Output", workflow.outputs),
  };
  let page = read("docs/action.md");
  for (const [name, content] of Object.entries(tables)) {
    const [start, end] = [`<!-- generated: ${name} -->`, "<!-- end -->"];
    const from = page.indexOf(start);
    if (from < 0) throw new Error(`docs/action.md lacks the marker ${start}`);
    page = `${page.slice(0, from)}${start}\n\n${content}\n\n${page.slice(page.indexOf(end, from))}`;
  }
  return format(page, { parser: "markdown", ...JSON.parse(read(".prettierrc.json")) });
}

if (process.argv[1] === fileURLToPath(import.meta.url))
  fs.writeFileSync(new URL("../docs/action.md", import.meta.url), await currentPage());
