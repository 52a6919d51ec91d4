/** From `scripts/viewer/sandbox.ts`: the sandboxed page's path in the site. */
declare module "virtual:sandbox-page" {
  const path: string;
  export default path;
}
