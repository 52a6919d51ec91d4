/** `${{ … }}`, evaluated by GitHub's own library. */
import { data, Evaluator, Lexer, Parser } from "@actions/expressions";

export type Contexts = Record<string, unknown>;

const cancelled = { name: "cancelled", minArgs: 0, maxArgs: 0, call: () => new data.BooleanData(false) };

export function evaluate(expression: string, contexts: Contexts): unknown {
  const tree = new Parser(new Lexer(expression).lex().tokens, Object.keys(contexts), [cancelled]).parse();
  const values = JSON.parse(JSON.stringify(contexts), data.reviver);
  const result = new Evaluator(tree, values, new Map([["cancelled", cancelled]])).evaluate();
  return JSON.parse(JSON.stringify(result, data.replacer));
}

export function interpolate(
  fields: Record<string, unknown> = {},
  contexts: Contexts,
): Record<string, string> {
  const fill = (value: unknown) =>
    String(value).replace(/\$\{\{(.*?)\}\}/g, (_, inner) => String(evaluate(inner, contexts) ?? ""));
  return Object.fromEntries(Object.entries(fields).map(([name, value]) => [name, fill(value)]));
}
