import { Component, type ReactNode } from "preact/compat";

/** Says, in the place where something should be, why it is not. */
export function Fault({ what, cause }: { what: string; cause: unknown }) {
  return (
    <div className="fault">
      <strong>{what} could not be shown.</strong> {cause instanceof Error ? cause.message : String(cause)}
    </div>
  );
}

interface Props {
  what: string;
  /** The children are tried again when this changes. */
  subject?: unknown;
  children: ReactNode;
}

interface State {
  subject?: unknown;
  caught?: { cause: unknown };
}

/** Keeps an exception in one part from blanking the page. */
export class Boundary extends Component<Props, State> {
  override state: State = {};

  static override getDerivedStateFromError(cause: unknown): State {
    return { caught: { cause } };
  }

  static override getDerivedStateFromProps({ subject }: Props, state: State): State | null {
    return subject === state.subject ? null : { subject, caught: undefined };
  }

  override render(): ReactNode {
    const { caught } = this.state;
    return caught ? <Fault what={this.props.what} cause={caught.cause} /> : this.props.children;
  }
}
