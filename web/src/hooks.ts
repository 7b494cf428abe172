// State that comes from the server or from the address.
import { createContext } from "preact";
import { useContext, useEffect, useRef, useState } from "preact/hooks";
import { call, withQuery, type Query } from "./api";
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
      call<T>(options.body === undefined ? "GET" : "POST", path, options.body, abort.signal).then(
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

export interface Action {
  isBusy: boolean;
  error?: Error;
  /** Does nothing while an earlier one is under way, so a double click sends one request. */
  run: (work: () => Promise<unknown>) => void;
}

export function useAction(): Action {
  const [state, setState] = useState<{ isBusy: boolean; error?: Error }>({ isBusy: false });
  const isRunning = useRef(false);
  const run = (work: () => Promise<unknown>): void => {
    if (isRunning.current) return;
    isRunning.current = true;
    setState({ isBusy: true });
    const end = (error?: Error): void => {
      isRunning.current = false;
      setState({ isBusy: false, error });
    };
    work().then(() => end(), end);
  };
  return { ...state, run };
}

export function go(address: string, replace = false): void {
  history[replace ? "replaceState" : "pushState"](null, "", address);
  dispatchEvent(new PopStateEvent("popstate"));
}

export interface Address {
  path: string;
  get: (name: string) => string;
  /** This address with some parameters changed. */
  with: (changes: Query) => string;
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
  return {
    path: location.pathname,
    get: (name) => query().get(name) ?? "",
    with: (changes) => withQuery(location.pathname, { ...Object.fromEntries(query()), ...changes }),
  };
}
