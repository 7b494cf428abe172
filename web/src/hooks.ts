// State that comes from the server or from the address.
import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { call, newId, withQuery, type Control, type Query } from "./api";
import type { Book } from "./types";

export interface Session {
  book: Book;
  /** Call it after changing the book, so that every view fetches again. */
  refresh: () => void;
}
export const SessionContext = createContext<Session | null>(null);
export const useSession = (): Session => useContext(SessionContext) as Session;

export interface Loaded<T> {
  /** The last that came. It stays while the next is fetched, so that the page does not flicker. */
  data?: T;
  error?: Error;
  /** Whether `data` or `error` answers the present request. */
  isCurrent: boolean;
  retry: () => void;
}

/** Fetches when the request or `version` changes; a null path fetches nothing. With a body, it posts. */
export function useFetch<T>(
  path: string | null,
  options: { body?: unknown; delay?: number; version?: unknown } = {},
): Loaded<T> {
  const key = JSON.stringify([path, options.body]);
  const [result, setResult] = useState<{ key?: string; data?: T; error?: Error }>({});
  const [tries, setTries] = useState(0);
  useEffect(() => {
    if (path === null) return setResult({});
    const abort = new AbortController();
    const settle = (next: { data?: T; error?: Error }): void => {
      if (!abort.signal.aborted) setResult({ key, ...next });
    };
    const timer = setTimeout(() => {
      call<T>(options.body === undefined ? "GET" : "POST", path, options.body, { signal: abort.signal }).then(
        (data) => settle({ data }),
        (error: Error) => settle({ error }),
      );
    }, options.delay);
    return () => {
      clearTimeout(timer);
      abort.abort();
    };
  }, [key, tries, options.version]);
  return {
    ...(path === null ? {} : result),
    isCurrent: result.key === key,
    retry: () => setTries((count) => count + 1),
  };
}

/** The same, and again whenever the book changes. */
export function useBookFetch<T>(path: string | null, options: { body?: unknown; delay?: number } = {}): Loaded<T> {
  return useFetch<T>(path, { ...options, version: useSession().book.sequence });
}

/** For the reply to a request that had ended just as it was cancelled. */
const REPLY_MS = 1000;

type Work = (control: Control) => Promise<unknown>;

export interface Action {
  isBusy: boolean;
  wasCancelled?: boolean;
  error?: Error;
  /** The server's name for the work that is under way. */
  task?: string;
  /** Does nothing while an earlier one is under way, so a double click sends one request. */
  run: (work: Work) => void;
  /** Drops any earlier one, so it is only for work that changes nothing. */
  rerun: (work: Work) => void;
  cancel: () => void;
}

export function useAction(): Action {
  const [state, setState] = useState<Pick<Action, "isBusy" | "wasCancelled" | "error" | "task">>({ isBusy: false });
  const running = useRef<{ abort: AbortController; task: string; isCancelled?: boolean }>();
  const rerun = (work: Work): void => {
    running.current?.abort.abort();
    const own: typeof running.current = (running.current = { abort: new AbortController(), task: newId("T") });
    setState({ isBusy: true, task: own.task });
    const end = (error?: Error): void => {
      if (running.current !== own) return;
      running.current = undefined;
      setState(error && own.isCancelled ? { isBusy: false, wasCancelled: true } : { isBusy: false, error });
    };
    work({ signal: own.abort.signal, task: own.task }).then(() => end(), end);
  };
  // The server ends the request itself, so that its reply still says whether the book has changed.
  const cancel = (): void => {
    const own = running.current;
    if (!own) return;
    own.isCancelled = true;
    call("DELETE", `/v1/tasks/${own.task}`).catch(() => setTimeout(() => own.abort.abort(), REPLY_MS));
  };
  return { ...state, run: (work) => void (running.current || rerun(work)), rerun, cancel };
}

/** State that outlives its view and a reload, for as long as the tab: what a user has typed is never lost. */
export function useDraft<T>(name: string, first: () => T): [T, (change: (before: T) => T) => void] {
  const key = `troth.draft.${name}`;
  const [value, setValue] = useState<T>(() => (JSON.parse(sessionStorage.getItem(key) ?? "null") as T) ?? first());
  const latest = useRef(value);
  const change = (next: (before: T) => T): void => {
    setValue((latest.current = next(latest.current)));
    sessionStorage.setItem(key, JSON.stringify(latest.current));
  };
  return [value, change];
}

export function forgetDrafts(): void {
  for (const key of Object.keys(sessionStorage)) if (key.startsWith("troth.draft.")) sessionStorage.removeItem(key);
}

export function go(address: string, replace = false): void {
  const before = location.pathname;
  history[replace ? "replaceState" : "pushState"](null, "", address);
  if (location.pathname !== before) scrollTo(0, 0);
  dispatchEvent(new PopStateEvent("popstate"));
}

export interface Address {
  path: string;
  get: (name: string) => string;
  /** This address with some parameters changed. */
  with: (changes: Query) => string;
  /** Goes there, without a step in the browser's history. */
  change: (changes: Query) => void;
}

export function useAddress(): Address {
  const [, setSeen] = useState(location.href);
  useEffect(() => {
    const see = (): void => setSeen(location.href);
    addEventListener("popstate", see);
    see();
    return () => removeEventListener("popstate", see);
  }, []);
  const query = (): URLSearchParams => new URLSearchParams(location.search);
  const changed = (changes: Query): string =>
    withQuery(location.pathname, { ...Object.fromEntries(query()), ...changes });
  return {
    path: location.pathname,
    get: (name) => query().get(name) ?? "",
    with: changed,
    change: (changes) => go(changed(changes), true),
  };
}
