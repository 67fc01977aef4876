import type { ReactNode } from "react";
import type { Code } from "../../codes/code.ts";
import { explainCode } from "../../codes/explain.ts";
import { useExplainOptions } from "./use-explain-options.ts";
import "./code-listing.css";

/** A code with each line explained. */
export function CodeListing({
  code,
  classOf,
}: {
  code: Code;
  classOf?: (line: number) => string | undefined;
}): ReactNode {
  const options = useExplainOptions(code.some((word) => word >>> 28 === 0xe));
  return (
    <ol className="code-listing">
      {explainCode(code, options).map(({ words, depth, text }, line) => (
        // biome-ignore lint/suspicious/noArrayIndexKey: lines are known by their numbers
        <li key={line} className={classOf?.(line)}>
          <code>{words}</code>
          <span className="muted" style={{ paddingLeft: 12 * depth }}>
            {text}
          </span>
        </li>
      ))}
    </ol>
  );
}
