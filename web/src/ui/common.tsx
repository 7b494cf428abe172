// The small parts that every view is made of.
import type { ComponentChildren, JSX } from "preact";
import { ApiError } from "../api";
import { go, type Loaded } from "../hooks";
import { told, toldProblem } from "../messages";
import { t, term } from "../words";

export interface Children {
  children?: ComponentChildren;
}

export function Link({
  href,
  children,
  ...rest
}: { href: string; class?: string; "aria-current"?: "page" } & Children): JSX.Element {
  const follow = (event: MouseEvent): void => {
    if (event.ctrlKey || event.metaKey || event.shiftKey) return;
    event.preventDefault();
    go(href);
  };
  return (
    <a href={href} onClick={follow} {...rest}>
      {children}
    </a>
  );
}

export function Card({
  title,
  id,
  tools,
  children,
}: { title: string; id?: string; tools?: ComponentChildren } & Children): JSX.Element {
  return (
    <section class="card" id={id}>
      <div class="card-head">
        <h2>{title}</h2>
        {tools}
      </div>
      {children}
    </section>
  );
}

export const Empty = ({ children }: Children): JSX.Element => <p class="empty">{children}</p>;

function errorText(error: Error): string {
  const problem = error instanceof ApiError ? error.problems.find(({ severity }) => severity === "error") : undefined;
  if (!problem) return told(error.message);
  return `${problem.column ? `${problem.column}: ` : ""}${toldProblem(problem)}`;
}

export function Trouble({ error, retry }: { error?: Error; retry?: () => void }): JSX.Element | null {
  if (!error) return null;
  return (
    <p class="notice bad" role="alert">
      <span aria-hidden="true">✕ </span>
      {errorText(error)} {retry && <button onClick={retry}>{t("Try again")}</button>}
    </p>
  );
}

/** Shows what has been fetched; else that it is on its way, or why it is not. */
export function Await<T>({
  loaded,
  children,
}: {
  loaded: Loaded<T>;
  children: (data: T) => ComponentChildren;
}): JSX.Element {
  if (loaded.error) return <Trouble error={loaded.error} retry={loaded.retry} />;
  if (loaded.data === undefined) {
    return (
      <p class="empty loading" role="status">
        {t("Loading…")}
      </p>
    );
  }
  return <div aria-busy={!loaded.isCurrent}>{children(loaded.data)}</div>;
}

// Each has a sign and a word beside its colour.
const LOOKS = new Map<string, [tone: string, sign: string]>([
  ["on_time", ["good", "✓"]],
  ["earlier", ["good", "↑"]],
  ["optimal", ["good", "✓"]],
  ["shipped", ["good", "→"]],
  ["split", ["warn", "◐"]],
  ["late", ["warn", "!"]],
  ["slipped", ["warn", "↓"]],
  ["warning", ["warn", "!"]],
  ["refused", ["bad", "✕"]],
  ["error", ["bad", "✕"]],
  ["infeasible", ["bad", "✕"]],
  ["unknown", ["bad", "?"]],
  ["failed", ["bad", "✕"]],
  ["held", ["info", "‖"]],
  ["running", ["info", "…"]],
  ["feasible", ["info", "✓"]],
  ["released", ["good", "✓"]],
  ["started", ["info", "▸"]],
  ["frozen", ["info", "‖"]],
  ["blocked", ["bad", "✕"]],
  ["left_out", ["bad", "✕"]],
  ["put_off", ["warn", "↓"]],
  ["unconfirmed", ["warn", "?"]],
]);
export const toneOf = (word: string): string => LOOKS.get(word)?.[0] ?? "plain";

export function Badge({ word }: { word: string }): JSX.Element {
  return (
    <span class={`badge ${toneOf(word)}`}>
      {LOOKS.has(word) && <span aria-hidden="true">{LOOKS.get(word)?.[1]} </span>}
      {term(word)}
    </span>
  );
}

export function Tile({
  label,
  value,
  tone = "plain",
  children,
}: { label: string; value: string; tone?: string } & Children): JSX.Element {
  return (
    <li class={tone}>
      <span>{label}</span> <strong>{value}</strong> {children && <small>{children}</small>}
    </li>
  );
}
