import { type Binding, COMMANDS, keyLabel, MOVES } from "./commands.js";
import { Dialog } from "./Dialog.js";

export function Help({ onClose }: { onClose: () => void }) {
  return (
    <Dialog name="Keys" className="help" onClose={onClose}>
      <div className="columns" tabIndex={0}>
        <Keys title="Stepping" bindings={MOVES} />
        <Keys title="The page" bindings={COMMANDS} />
      </div>
      <p>Click a line’s number to go to its next run, or type the number into the search box.</p>
    </Dialog>
  );
}

function Keys({ title, bindings }: { title: string; bindings: Record<string, Binding> }) {
  return (
    <section>
      <h3 className="label">{title}</h3>
      <dl>
        {Object.values(bindings)
          .filter(({ keys }) => keys.length > 0)
          .map(({ name, keys }) => (
            <div key={name}>
              <dt>{name}</dt>
              <dd>
                {keys.map((key) => (
                  <kbd key={key}>{keyLabel(key)}</kbd>
                ))}
              </dd>
            </div>
          ))}
      </dl>
    </section>
  );
}
