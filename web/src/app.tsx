// The page's frame: signing in, the views and their addresses, and keeping up with the book.
import { render, type JSX } from "preact";
import { useEffect, useRef, useState } from "preact/hooks";
import { ApiError, hasToken, setToken } from "./api";
import { Attention } from "./attention/attention";
import { Data } from "./data/data";
import { Welcome } from "./data/welcome";
import { Desk } from "./desk/desk";
import * as format from "./format";
import { SessionContext, useAddress, useFetch } from "./hooks";
import { OrderBook } from "./orders/book";
import { OrderDetail } from "./orders/detail";
import { Planning } from "./planning/planning";
import { loadPreferences, Preferences } from "./preferences";
import { Supply } from "./supply/supply";
import type { Book } from "./types";
import { Card, Empty, Link, Trouble } from "./ui/common";
import { Field } from "./ui/fields";
import { keepFocusInPlace } from "./ui/focus";
import { WhatIf } from "./what_if/what_if";
import { t, type Phrase } from "./words";
import { Work } from "./work/work";

const POLL_MS = 5000;
const DESK = { path: "/", title: "Promise" as Phrase, View: Desk };
const VIEWS: (typeof DESK)[] = [
  DESK,
  { path: "/orders", title: "Order book", View: OrderBook },
  { path: "/attention", title: "Attention", View: Attention },
  { path: "/work", title: "Work list", View: Work },
  { path: "/what-if", title: "What if", View: WhatIf },
  { path: "/supply", title: "Supply", View: Supply },
  { path: "/data", title: "Data", View: Data },
  { path: "/planning", title: "Planning", View: Planning },
];

function SignIn({ onToken }: { onToken: (token: string) => void }): JSX.Element {
  const [typed, setTyped] = useState("");
  const submit = (event: Event): void => {
    event.preventDefault();
    onToken(typed.trim());
  };
  return (
    <div class="narrow">
      <Card title={t("Sign in")}>
        <p>{t("This server needs a token. Whoever runs it can give you one.")}</p>
        <form class="row" onSubmit={submit}>
          <Field label={t("Token")} type="password" required pattern="\s*[!-~]+\s*" value={typed} onChange={setTyped} />
          <button class="primary">{t("Sign in")}</button>
        </form>
        {hasToken() && <Trouble error={new Error(t("The server does not know that token."))} />}
      </Card>
    </div>
  );
}

function App(): JSX.Element {
  const address = useAddress();
  const [, setVersion] = useState(0);
  const loaded = useFetch<Book>("/v1/book");
  const status = loaded.error instanceof ApiError ? loaded.error.status : undefined;
  const needsToken = status === 401;
  const isNew = status === 409;
  // While the server is away the views stay, with whatever has been typed into them.
  const last = useRef<Book>();
  const book = (last.current = needsToken || isNew ? undefined : (loaded.data ?? last.current));
  useEffect(() => {
    const timer = setInterval(() => document.hidden || needsToken || loaded.retry(), POLL_MS);
    return () => clearInterval(timer);
  }, [needsToken]);
  const changeToken = (token: string | null): void => {
    setToken(token);
    loaded.retry();
  };
  const view = VIEWS.find(({ path }) => path === address.path) ?? DESK;
  const title = t(isNew ? "Welcome" : view.title);
  const order = address.get("order");
  document.title = `${title} · Troth`;
  return (
    <>
      <header>
        <a class="skip" href="#main">
          {t("Skip to the content")}
        </a>
        <span class="brand">
          <img src="/icon.svg" alt="" /> Troth
        </span>
        <nav aria-label={t("Views")} hidden={isNew}>
          {VIEWS.map(({ path, title }) => (
            <Link href={path} aria-current={path === view.path ? "page" : undefined}>
              {t(title)}
            </Link>
          ))}
        </nav>
        <div class="tools">
          {book?.throwaway && (
            <span class="badge warn" title={t("Its orders are lost when the server stops.")}>
              {t("Throwaway book")}
            </span>
          )}
          {book?.access === "read" && <span class="badge info">{t("Read only")}</span>}
          {book && (
            <span class="muted clock" title={t("The book's clock")}>
              {format.moment(book, book.clock.minute)}
            </span>
          )}
          <Preferences onChange={() => setVersion((version) => version + 1)} />
          {book && hasToken() && (
            <button class="quiet" onClick={() => changeToken(null)}>
              {t("Sign out")}
            </button>
          )}
        </div>
      </header>
      <main id="main" class="stack" tabIndex={-1}>
        <h1 class="unseen">{title}</h1>
        {needsToken && <SignIn onToken={changeToken} />}
        {isNew && <Welcome onMade={loaded.retry} />}
        {!needsToken && !isNew && <Trouble error={loaded.error} retry={loaded.retry} />}
        {book?.new_book && view.path !== "/data" && (
          <p class="notice info">
            {t("This is the example, and nothing is saved.")}{" "}
            <Link href="/data">{t("Start with your own tables")}</Link>
          </p>
        )}
        {book && (book.lead_times === "proportional" || book.lead_times === "nearest") && (
          <p class="notice warn">
            {t("Under {rule} lead times, a promise may be one that no real schedule keeps.", { rule: book.lead_times })}
          </p>
        )}
        {book ? (
          <SessionContext.Provider value={{ book, refresh: loaded.retry }}>
            <view.View />
            {order && <OrderDetail id={order} onClose={() => address.change({ order: undefined })} />}
          </SessionContext.Provider>
        ) : (
          !loaded.error && <Empty>{t("Loading…")}</Empty>
        )}
      </main>
    </>
  );
}

loadPreferences();
const root = document.getElementById("root") as HTMLElement;
keepFocusInPlace(root);
render(<App />, root);
