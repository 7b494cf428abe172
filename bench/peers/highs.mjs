// Solves an MPS file with HiGHS at its default settings, and prints one line: proven, cost, bound, seconds.
//
//   node highs.mjs MODEL SECONDS
//   node highs.mjs --version
import { readFileSync } from "node:fs";
import process from "node:process";
import loadHighs from "highs";

const [file, limit] = process.argv.slice(2);
const highs = await loadHighs();
if (file === "--version") {
  process.stdout.write(`HiGHS ${highs.version.string} as WebAssembly on Node ${process.versions.node}\n`);
} else {
  const model = highs.createModel({ format: "mps", data: readFileSync(file) });
  model.options.set({ output_flag: false, time_limit: Number(limit), mip_rel_gap: 0 });
  const began = process.hrtime.bigint();
  model.run();
  const seconds = Number(process.hrtime.bigint() - began) / 1e9;
  const isProven = model.getModelStatus() === highs.constants.modelStatus.optimal;
  const hasPlan = Number(model.info.get("primal_solution_status")) === highs.constants.solutionStatus.feasible;
  const cost = hasPlan ? model.getObjectiveValue() : NaN;
  const isMip = Number(model.info.get("mip_node_count")) >= 0;
  const bound = isProven ? cost : isMip ? Number(model.info.get("mip_dual_bound")) : NaN;
  process.stdout.write(`${Number(isProven)} ${cost} ${bound} ${seconds}\n`);
  model.dispose();
}
