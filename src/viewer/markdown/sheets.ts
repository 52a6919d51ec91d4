/** Applies the `<style>` rules of a cell's HTML, such as a pandas Styler's, to that output alone. */
import "./sheets.css";

/** A value that could name a file. A backslash could spell anything. */
const LOADS = /\\|(url|src|image|image-set)\(/i;
/** In a selector: an attribute's test, which may hold a dot, or a class. */
const CLASS = /\[.*?\]|\.([-\w\P{ASCII}]+)/gu;

let count = 0;

/** `root` holds the sanitised `html`, and its parent is the frame that confines it. Returns how to undo this. */
export function applySheets(root: HTMLElement, html: string): () => void {
  root.dataset.sheet = String(++count);
  const sheet = new CSSStyleSheet();
  sheet.replaceSync(`@scope ([data-sheet="${count}"]) {}`);
  const scope = sheet.cssRules[0] as CSSGroupingRule | undefined;
  let coloured = false;
  for (const { selectorText, style } of rulesIn(html)) {
    for (const name of [...style]) if (LOADS.test(style.getPropertyValue(name))) style.removeProperty(name);
    // A shorthand with `var()` does not tell the values of its parts.
    if (!scope || LOADS.test(style.cssText)) continue;
    // The sanitiser has moved the classes to where the viewer's own rules do not match them.
    const selector = selectorText.replace(CLASS, (all, name?: string) =>
      name ? `[data-class~="${name}"]` : all,
    );
    try {
      // Each rule is parsed by itself, so that no stray brace can end the scope.
      scope.insertRule(`${selector} { ${style.cssText} }`, scope.cssRules.length);
      coloured ||= /color|background|fill/.test(style.cssText);
    } catch {
      // As in any style sheet, a rule that cannot be read is skipped.
    }
  }
  root.parentElement!.classList.toggle("on-white", coloured && root.childElementCount > 0);
  // scikit-learn draws its lines only once its script has named the theme.
  for (const diagram of root.querySelectorAll<HTMLElement>('[data-class~="sk-top-container"]'))
    diagram.dataset.class += " light";
  // Without scripts, diagrams fold and unfold by checkboxes.
  for (const box of root.querySelectorAll("input")) Object.assign(box, { disabled: false, ariaLabel: null });
  document.adoptedStyleSheets.push(sheet);
  return () =>
    void (document.adoptedStyleSheets = document.adoptedStyleSheets.filter((one) => one !== sheet));
}

/** Only plain rules: the names that `@font-face`, `@keyframes` and their like define would hold for the whole page. */
function rulesIn(html: string): CSSStyleRule[] {
  const inert = Object.assign(document.createElement("template"), { innerHTML: html });
  return [...inert.content.querySelectorAll("style")].flatMap(({ textContent }) => {
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(textContent);
    return [...sheet.cssRules].filter((rule) => rule instanceof CSSStyleRule);
  });
}
