// Starts planning jobs and watches them. Their ids are in the address, so a run can be left and come back to.
import type { JSX } from "preact";
import { useEffect, useState } from "preact/hooks";
import { call } from "../api";
import { go, useAction, useAddress, useFetch, useSession } from "../hooks";
import type { Job, Picture } from "../types";
import { Await, Card, Empty, Trouble } from "../ui/common";
import { Choice, Field } from "../ui/fields";
import { t } from "../words";
import { Adopt } from "./adopt";
import { PlanPicture } from "./picture";
import { Convergence, Results } from "./runs";

const RULES = ["exact", "proportional", "round_up", "nearest"];
const POLL_MS = 400;
const jobPath = (id: string): string => `/v1/jobs/${encodeURIComponent(id)}`;

function useJobs(ids: string[]): { jobs?: Job[]; error?: Error } {
  const [state, setState] = useState<{ jobs?: Job[]; error?: Error }>({});
  useEffect(() => {
    const abort = new AbortController();
    const poll = async (): Promise<void> => {
      const jobs = await Promise.all(
        ids.map((id) => call<Job>("GET", jobPath(id), undefined, { signal: abort.signal })),
      );
      setState({ jobs });
      if (jobs.every((job) => job.state !== "running")) return;
      await new Promise((resume) => setTimeout(resume, POLL_MS));
      return poll();
    };
    setState({});
    poll().catch((error: Error) => abort.signal.aborted || setState({ error }));
    return () => abort.abort();
  }, [ids.join()]);
  return state;
}

export function Planning(): JSX.Element {
  const { book } = useSession();
  const address = useAddress();
  const ids = address.get("jobs").split(",").filter(Boolean);
  const { jobs = [], error } = useJobs(ids);
  const offer = useFetch<{ has_demand: boolean; methods: { method: string; summary: string }[] }>("/v1/methods");
  const [method, setMethod] = useState("auto");
  const [rival, setRival] = useState(address.get("compare"));
  const [scope, setScope] = useState(address.get("scope"));
  const [seconds, setSeconds] = useState("10");
  const action = useAction();
  const hasDemand = offer.data?.has_demand ?? false;
  const plansDemand = hasDemand && scope === "demand";
  const against = rival === "rules" && !plansDemand ? "" : rival;
  const methods = (offer.data?.methods ?? []).map(({ method: name }): [string, string] => [name, name]);
  const isRunning = jobs.some((job) => job.state === "running");

  const start = (event: Event): void => {
    event.preventDefault();
    const variants =
      against === "rules"
        ? RULES.map((rule) => ({ settings: { lead_times: rule } }))
        : against
          ? [{}, { method: against }]
          : [{}];
    action.run(async () => {
      const started: string[] = [];
      try {
        for (const variant of variants)
          started.push(
            (
              await call<Job>("POST", "/v1/jobs", {
                scope: plansDemand ? "demand" : "orders",
                method,
                time_limit: seconds,
                ...variant,
              })
            ).job,
          );
      } finally {
        if (started.length) go(address.with({ jobs: started.join(), scope, compare: against, show: undefined }));
      }
    });
  };
  const runs = jobs.map((job, index) => ({
    name: address.get("compare") === "rules" ? (RULES[index] ?? "") : job.method,
    job,
  }));
  const planned = runs.filter(({ job }) => job.cost);
  const shown = planned.find(({ job }) => job.job === address.get("show")) ?? planned[0];
  const picture = useFetch<Picture>(shown ? `${jobPath(shown.job.job)}/picture` : null);
  return (
    <>
      <Card title={t("Plan at least cost")}>
        <form class="row" onSubmit={start}>
          <Choice
            label={t("What to plan")}
            value={plansDemand ? "demand" : "orders"}
            onChange={setScope}
            options={[
              ["orders", t("The book's promises")],
              ...(hasDemand ? [["demand", t("The demand table")] as [string, string]] : []),
            ]}
          />
          <Choice label={t("Method")} value={method} onChange={setMethod} options={methods} />
          <Choice
            label={t("Compare with")}
            value={against}
            onChange={setRival}
            options={[
              ["", t("Nothing")],
              ...(plansDemand ? [["rules", t("Each lead-time rule")] as [string, string]] : []),
              ...methods,
            ]}
          />
          <Field label={t("Seconds at most")} type="number" min={1} required value={seconds} onChange={setSeconds} />
          <button class="primary" disabled={book.access !== "write" || isRunning || action.isBusy || !offer.data}>
            {t("Plan")}
          </button>
          {isRunning && (
            <button
              type="button"
              onClick={() => action.run(() => Promise.all(ids.map((id) => call("DELETE", jobPath(id)))))}
            >
              {t("Stop")}
            </button>
          )}
        </form>
        <p class="muted">
          {t("A run changes the book only if you adopt its plan. Stopping one keeps its best plan so far.")}
        </p>
        <Trouble error={offer.error ?? action.error ?? error} />
        {ids.length === 0 && <Empty>{t("No run yet.")}</Empty>}
      </Card>
      {runs.length > 0 && (
        <div class={runs.length > 2 ? "stack" : "columns"}>
          <Results runs={runs} />
          <Convergence runs={runs} />
        </div>
      )}
      {planned.length > 1 && (
        <div class="row filters">
          <Choice
            label={t("Show the plan of")}
            value={shown?.job.job ?? ""}
            onChange={(show) => address.change({ show })}
            options={planned.map(({ name, job }) => [job.job, name])}
          />
        </div>
      )}
      {shown?.job.scope === "orders" && book.access === "write" && (
        <Adopt key={shown.job.job} path={jobPath(shown.job.job)} />
      )}
      {shown && (
        <Await loaded={picture}>
          {(data) => (
            <div class="stack">
              <PlanPicture picture={data} />
            </div>
          )}
        </Await>
      )}
    </>
  );
}
