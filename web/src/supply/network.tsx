// The network as a diagram. Choosing a site brings out its lanes, with their lead times.
import type { JSX } from "preact";
import { useMemo, useState } from "preact/hooks";
import * as format from "../format";
import type { Network } from "../types";
import { t, term } from "../words";
import { layOut, type Node } from "./layout";

const BOX = { width: 168, height: 40 };
const ROW = 50;
const MARGIN = 50;

export function NetworkDiagram({
  network,
  chosen,
  onChoose,
}: {
  network: Network;
  chosen: string;
  onChoose: (site: string) => void;
}): JSX.Element {
  const layout = useMemo(() => layOut(network, chosen), [network, chosen]);
  const [pointed, setPointed] = useState("");
  const lit = pointed || chosen;
  const width = Math.max(1180, layout.columns * 250);
  const height = layout.rows * ROW;
  const x = (node: Node): number =>
    layout.columns === 1
      ? (width - BOX.width) / 2
      : MARGIN + (node.column * (width - BOX.width - 2 * MARGIN)) / (layout.columns - 1);
  const y = (node: Node): number => node.height * height;
  const edges = layout.edges.map(({ from, to, lead }) => {
    const isBack = to.column < from.column;
    const [x1, x2] = [x(from) + (isBack ? 0 : BOX.width), x(to) + (to.column > from.column ? -2 : BOX.width + 2)];
    const bends = to.column === from.column ? [x1 + MARGIN, x1 + MARGIN] : [(x1 + x2) / 2, (x1 + x2) / 2];
    // The lead time stands at the far end, where the lit site's lanes have spread out.
    const [far, end] = from.site === lit ? [to, x2] : [from, x1];
    const label = { x: end + (end > x(far) ? 34 : -34), y: y(far) - 6 };
    return {
      path: `M${x1} ${y(from)}C${bends[0]} ${y(from)} ${bends[1]} ${y(to)} ${x2} ${y(to)}`,
      isLit: lit !== "" && (from.site === lit || to.site === lit),
      label: lead === null ? null : { ...label, text: format.duration(lead) },
    };
  });
  return (
    <svg class="network" viewBox={`0 0 ${width} ${height}`} role="group" aria-label={t("Network")}>
      <marker
        id="arrow"
        viewBox="0 0 8 8"
        refX="7"
        refY="4"
        markerWidth="8"
        markerHeight="8"
        markerUnits="userSpaceOnUse"
        orient="auto"
      >
        <path d="M0 0L8 4L0 8z" />
      </marker>
      {edges.map((edge) => (
        <path class={edge.isLit ? "lane lit" : "lane"} d={edge.path} marker-end="url(#arrow)" />
      ))}
      {layout.nodes.map((node) => {
        const kind = [
          term(node.kind),
          node.makes > 0 && t(node.makes === 1 ? "makes 1 item" : "makes {n} items", { n: format.number(node.makes) }),
        ]
          .filter(Boolean)
          .join(" · ");
        const handlers = node.site && {
          role: "button" as const,
          tabindex: 0,
          "aria-pressed": node.site === chosen,
          onClick: () => onChoose(node.site),
          onKeyDown: (event: KeyboardEvent) => {
            if (event.key !== "Enter" && event.key !== " ") return;
            event.preventDefault();
            onChoose(node.site);
          },
          onMouseEnter: () => setPointed(node.site),
          onMouseLeave: () => setPointed(""),
        };
        return (
          <g
            key={node.site || node.column}
            class="site"
            transform={`translate(${x(node)} ${y(node) - BOX.height / 2})`}
            {...handlers}
          >
            {node.site && <title>{node.site}</title>}
            <rect {...BOX} rx={node.kind === "customer" || !node.site ? 20 : 6} />
            <text x={BOX.width / 2} y={kind ? 17 : 25} class="name">
              {node.site
                ? node.site.length > 21
                  ? `${node.site.slice(0, 20)}…`
                  : node.site
                : t("{n} more", { n: format.number(node.count) })}
            </text>
            <text x={BOX.width / 2} y={32}>
              {kind}
            </text>
          </g>
        );
      })}
      {edges.map(
        ({ isLit, label }) =>
          isLit &&
          label && (
            <text class="lead" x={label.x} y={label.y}>
              {label.text}
            </text>
          ),
      )}
    </svg>
  );
}
