import type { Block } from "../../trace/renderings.js";

export type BlockOf<Kind extends Block["kind"]> = Extract<Block, { kind: Kind }>;
