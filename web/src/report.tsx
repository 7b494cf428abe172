// The file that `troth plan --report` writes: the planning pictures, with their data inside.
import { render, type JSX } from "preact";
import { useState } from "preact/hooks";
import { PlanPicture } from "./planning/picture";
import { Convergence, Results } from "./planning/runs";
import { loadPreferences, Preferences } from "./preferences";
import type { Picture, Progress } from "./types";
import { t } from "./words";

interface Report {
  title: string;
  method: string;
  seconds: number;
  progress: Progress[];
  reasons: string[];
  picture: Picture;
}

function Page({ report }: { report: Report }): JSX.Element {
  const [, setVersion] = useState(0);
  const { status, bound, cost } = report.picture;
  const hasPlan = status === "optimal" || status === "feasible";
  const runs = [
    {
      name: report.method,
      job: { ...report, status, bound, cost: hasPlan ? cost : undefined, state: "finished" as const },
    },
  ];
  document.title = t("Plan for {name}", { name: report.title });
  return (
    <>
      <header>
        <span class="brand">Troth</span>
        <h1>{document.title}</h1>
        <div class="tools">
          <Preferences onChange={() => setVersion((version) => version + 1)} />
        </div>
      </header>
      <main class="stack">
        <div class="columns">
          <Results runs={runs} />
          <Convergence runs={runs} />
        </div>
        {hasPlan && <PlanPicture picture={report.picture} />}
      </main>
    </>
  );
}

loadPreferences();
render(
  <Page report={JSON.parse(document.getElementById("plan")?.textContent ?? "") as Report} />,
  document.getElementById("root") as HTMLElement,
);
