import type { Plugin } from "postcss";

/** Scripts whose letters come from the reader's own fonts instead. */
const LEFT_OUT = /cyrillic|vietnamese|greek-ext|inter-greek/;

/** Keeps the bundle small: WOFF2 only, and only Latin and Greek letters. */
export const trimFonts: Plugin = {
  postcssPlugin: "trim-fonts",
  Once(sheet) {
    sheet.walkAtRules("font-face", (face) =>
      face.walkDecls("src", (source) => {
        const woff2 = source.value.split(/,\s*(?=url\()/).find((choice) => choice.includes("woff2"));
        if (!woff2 || LEFT_OUT.test(woff2)) face.remove();
        else source.value = woff2;
      }),
    );
  },
};
