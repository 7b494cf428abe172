// The one door to the server.
import type { Finding } from "./types";
import { t } from "./words";

export class ApiError extends Error {
  constructor(
    readonly status: number,
    message: string,
    readonly problems: Finding[] = [],
  ) {
    super(message);
  }
}

export type Query = Record<string, string | number | boolean | undefined>;

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => value !== undefined && value !== "" && value !== false);
  return given.length ? `${path}?${new URLSearchParams(given.map(([name, value]) => [name, String(value)]))}` : path;
}

export const orderPath = (id: string): string => `/v1/orders/${encodeURIComponent(id)}`;

// The token lasts as long as the tab. It is never put in an address.
const TOKEN = "troth.token";
export const hasToken = (): boolean => sessionStorage.getItem(TOKEN) !== null;
export function setToken(token: string | null): void {
  if (token === null) sessionStorage.removeItem(TOKEN);
  else sessionStorage.setItem(TOKEN, token);
}

/** With a `task`, the server tells how far it has got, and can be asked to stop. */
export interface Control {
  signal?: AbortSignal;
  task?: string;
}

async function request(method: string, path: string, body: unknown, { signal, task }: Control): Promise<Response> {
  const headers: Record<string, string> = {};
  if (hasToken()) headers.Authorization = `Bearer ${sessionStorage.getItem(TOKEN)}`;
  if (task) headers["Troth-Task"] = task;
  const isForm = body instanceof FormData;
  if (body !== undefined && !isForm) headers["Content-Type"] = "application/json";
  const response = await fetch(path, { method, headers, signal, body: isForm ? body : JSON.stringify(body) }).catch(
    () => {
      throw new ApiError(0, t("The server does not answer."));
    },
  );
  if (response.ok) return response;
  const problem = (await response.json().catch(() => ({}))) as { detail?: string; problems?: Finding[] };
  throw new ApiError(response.status, problem.detail ?? response.statusText, problem.problems);
}

export async function call<T>(method: string, path: string, body?: unknown, control: Control = {}): Promise<T> {
  return (await (await request(method, path, body, control)).json()) as T;
}

/** Made before a request is sent, so that sending it again after a lost reply can't double it. */
export const newId = (prefix: string): string =>
  `${prefix}-${[...crypto.getRandomValues(new Uint8Array(7))].map((byte) => "0123456789ABCDEFGHJKMNPQRSTVWXYZ"[byte % 32]).join("")}`;

/** A plain link could not carry the token. */
export async function download(path: string, name: string, control: Control = {}): Promise<void> {
  const link = document.createElement("a");
  link.href = URL.createObjectURL(await (await request("GET", path, undefined, control)).blob());
  link.download = name;
  link.click();
  setTimeout(() => URL.revokeObjectURL(link.href), 60_000);
}
