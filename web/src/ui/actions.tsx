// What goes with a button that does something: its progress, its question, its file.
import type { JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { call, download } from "../api";
import * as format from "../format";
import { useAction, type Action } from "../hooks";
import { t, term } from "../words";
import { Trouble, type Children } from "./common";

const POLL_MS = 400;

interface Progress {
  stage?: string;
  done?: number;
  total?: number;
}

/** Work that ends at once never shows it. */
function Working({ task, onCancel }: { task: string; onCancel: () => void }): JSX.Element {
  const [seen, setSeen] = useState<Progress & { seconds: number }>();
  useEffect(() => {
    const began = Date.now();
    const timer = setInterval(async () => {
      const progress = await call<Progress>("GET", `/v1/tasks/${task}`).catch((): Progress => ({}));
      setSeen({ ...progress, seconds: Math.floor((Date.now() - began) / 1000) });
    }, POLL_MS);
    return () => clearInterval(timer);
  }, []);
  if (!seen) return <div aria-busy="true" />;
  const stage = seen.stage ? term(seen.stage) : t("Working");
  return (
    <div class="working">
      <span role="status">{stage}…</span>
      {seen.total ? (
        <progress key="known" aria-label={stage} max={seen.total} value={seen.done} />
      ) : (
        <progress key="unknown" aria-label={stage} />
      )}
      <span class="muted">{t("{n} s", { n: format.number(seen.seconds) })}</span>
      <button type="button" onClick={onCancel}>
        {t("Stop")}
      </button>
    </div>
  );
}

/** How an action is going, or why it has failed. */
export function Outcome({ action, hidesError = false }: { action: Action; hidesError?: boolean }): JSX.Element | null {
  if (action.task) return <Working key={action.task} task={action.task} onCancel={action.cancel} />;
  if (!action.wasCancelled) return <Trouble error={hidesError ? undefined : action.error} />;
  return (
    <p class="notice info" role="status">
      {t("Stopped before it had finished.")}
    </p>
  );
}

interface QuestionProps extends Children {
  text: string;
  /** Without it, there is nothing to agree to. */
  yes?: string;
  isDangerous?: boolean;
  onYes: () => void;
  onNo: () => void;
}

/** The focus goes to the question and not to its button, so a key that is pressed twice agrees to nothing. */
export function Question({ text, yes, isDangerous, onYes, onNo, children }: QuestionProps): JSX.Element {
  const box = useRef<HTMLDivElement>(null);
  useEffect(() => {
    const before = document.activeElement as HTMLElement | null;
    box.current?.focus();
    return () => before?.focus({ preventScroll: true });
  }, [text]);
  return (
    <div ref={box} class="question" role="group" aria-label={text} tabIndex={-1}>
      <p>
        <strong>{text}</strong>
      </p>
      {children}
      <div class="actions">
        {yes && (
          <button class={isDangerous ? "danger" : "primary"} onClick={(event) => event.detail < 2 && onYes()}>
            {yes}
          </button>
        )}
        <button onClick={(event) => event.detail < 2 && onNo()}>{t("No, leave it")}</button>
      </div>
    </div>
  );
}

export function Download({
  path,
  name,
  isDisabled,
  children,
}: { path: string; name: string; isDisabled?: boolean } & Children): JSX.Element {
  const action = useAction();
  return (
    <>
      <button disabled={isDisabled} onClick={() => action.run((control) => download(path, name, control))}>
        {children}
      </button>
      <Outcome action={action} />
    </>
  );
}
