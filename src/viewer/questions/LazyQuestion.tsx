import type { ComponentProps } from "preact/compat";
import { Fault } from "../Boundary.js";
import { onDemand } from "../onDemand.js";
import type { Question } from "./Question.js";

/** Wanted as soon as a lecture with questions opens, so that a guess can be typed the moment it is asked for. */
export const useQuestions = onDemand(() => import("./Question.js"));

export function LazyQuestion(props: ComponentProps<typeof Question>) {
  const module = useQuestions(true);
  if (module instanceof Error) return <Fault what="This question" cause={module} />;
  return module && <module.Question {...props} />;
}
