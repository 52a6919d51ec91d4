import { createHash } from "node:crypto";
import { build, type Plugin, type Rolldown, type UserConfig } from "vite";
import { POLICY_MARKER, policyTag } from "./policy.ts";

/** `lectrace export` puts the site's files here. */
const FILES_MARKER = "<!--lectrace:files-->";

/** Adds `standalone.html`: the viewer built a second time, with every script, style and font inside the page. */
export function standalonePage(shared: UserConfig): Plugin {
  return {
    name: "standalone-page",
    async generateBundle() {
      const { output } = (await build({
        ...shared,
        mode: "standalone",
        configFile: false,
        logLevel: "warn",
        build: {
          write: false,
          license: { fileName: "licenses.txt" },
          assetsInlineLimit: Infinity,
          chunkSizeWarningLimit: Infinity,
          cssCodeSplit: false,
          modulePreload: false,
          rolldownOptions: { ...shared.build?.rolldownOptions, output: { codeSplitting: false } },
        },
      })) as Rolldown.RolldownOutput;
      this.emitFile({ type: "asset", fileName: "standalone.html", source: inline(output) });
    },
  };
}

function inline(files: Rolldown.RolldownOutput["output"]): string {
  const read = (ending: string): string => {
    const file = files.find(({ fileName }) => fileName.endsWith(ending));
    if (!file) throw new Error(`The standalone build made no ${ending} file.`);
    return file.type === "chunk" ? file.code : Buffer.from(file.source).toString();
  };
  // The HTML parser would end the script at the wrong place, or replace a NUL and so spoil the hash.
  const script = read(".js")
    .replace(/<(?=\/script|!--)/gi, "\\x3C")
    .replaceAll("\0", "\\x00");
  const hash = createHash("sha256").update(script).digest("base64");
  const licenses = `<!--\n${read("licenses.txt").replaceAll("--", "- -")}\n-->`;
  return read(".html")
    .replace(POLICY_MARKER, policyTag(`'sha256-${hash}'`))
    .replace(/<script type="module".*?<\/script>/, "")
    .replace(/<link rel="stylesheet".*?>/, () => `<style>${read(".css")}</style>`)
    .replace(
      "</body>",
      () => `${FILES_MARKER}\n<script type="module">${script}</script>\n${licenses}</body>`,
    );
}
