/** Tells the author, under `lectrace serve`, why there is little to see. */
export function Hint({ about }: { about: "marks" | "memory" }) {
  return (
    <div className="variable-hint" role="note">
      {about === "marks" ? (
        <>
          <p>No variable is marked here. To show one, end a line with a comment:</p>
          <code>total = 0 # @inspect total</code>
          <p>
            A bare <code># @inspect</code> on the <code>def</code> line shows them all.
          </p>
        </>
      ) : (
        <p>
          These are the variables that the panel shows. To record all of them, and the globals, end a line
          with <code># @view memory</code>.
        </p>
      )}
      <small>Students do not see this hint.</small>
    </div>
  );
}
