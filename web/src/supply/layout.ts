// Places a network's sites in columns, so that goods flow from left to right.
import type { Network } from "../types";

export interface Node {
  /** Empty for the one node that stands for the rest of a long column. */
  site: string;
  kind: string;
  makes: number;
  count: number;
  column: number;
  /** From 0 at the top to 1 at the bottom. */
  height: number;
}

export interface Layout {
  nodes: Node[];
  edges: { from: Node; to: Node; lead: number | null }[];
  columns: number;
  rows: number;
}

const MOST_IN_COLUMN = 10;
const TIERS = ["supplier", "plant", "dc", "customer"];

/** By kind where every site has a usual one; else by how many lanes a site lies from a source. */
function columnsOf(network: Network): Map<string, number> {
  if (network.sites.every((site) => TIERS.includes(site.kind)))
    return new Map(network.sites.map((site) => [site.site, TIERS.indexOf(site.kind)]));
  const reached = new Set(network.lanes.map((lane) => lane.to));
  const columns = new Map(network.sites.filter((site) => !reached.has(site.site)).map((site) => [site.site, 0]));
  for (let column = 0, size = -1; size !== columns.size; column++) {
    size = columns.size;
    for (const lane of network.lanes)
      if (columns.get(lane.from) === column && !columns.has(lane.to)) columns.set(lane.to, column + 1);
  }
  return columns;
}

export function layOut(network: Network, chosen: string): Layout {
  const columnOf = columnsOf(network);
  const used = [...new Set(network.sites.map((site) => columnOf.get(site.site) ?? 0))].sort((a, b) => a - b);
  const nodeOf = new Map<string, Node>();
  let rows = 1;
  used.forEach((value, column) => {
    // Beside the middle of its sources, a site's lanes cross fewest others.
    const sources = new Map<string, number[]>();
    for (const lane of network.lanes) {
      const from = nodeOf.get(lane.from);
      if (from) sources.set(lane.to, [...(sources.get(lane.to) ?? []), from.height]);
    }
    const pull = (site: string): number =>
      (sources.get(site) ?? [0.5]).reduce((sum, height, _, all) => sum + height / all.length, 0);
    const sites = network.sites.filter((site) => (columnOf.get(site.site) ?? 0) === value);
    const isLong = sites.length > MOST_IN_COLUMN;
    const shown = sites
      .filter((site, index) => !isLong || index < MOST_IN_COLUMN - 1 || site.site === chosen)
      .sort((a, b) => pull(a.site) - pull(b.site));
    const count = shown.length + (isLong ? 1 : 0);
    const rest: Node = {
      site: "",
      kind: "",
      makes: 0,
      count: sites.length - shown.length,
      column,
      height: (count - 0.5) / count,
    };
    for (const site of sites) nodeOf.set(site.site, rest);
    shown.forEach((site, index) => nodeOf.set(site.site, { ...site, count: 1, column, height: (index + 0.5) / count }));
    rows = Math.max(rows, count);
  });
  const nodes = [...new Set(nodeOf.values())].sort((a, b) => a.column - b.column || a.height - b.height);
  const edges = new Map<string, Layout["edges"][number]>();
  // Of several modes between two sites, the quickest comes last, and is shown.
  for (const lane of [...network.lanes].sort((a, b) => b.lead_minutes - a.lead_minutes)) {
    const [from, to] = [nodeOf.get(lane.from), nodeOf.get(lane.to)];
    if (from && to && from !== to)
      edges.set([from.column, from.height, to.column, to.height].join(), {
        from,
        to,
        lead: from.site && to.site ? lane.lead_minutes : null,
      });
  }
  return { nodes, edges: [...edges.values()], columns: used.length, rows };
}
