// Type-ahead for a site or an item, after the WAI-ARIA combobox pattern.
import type { JSX } from "preact";
import { useId, useState } from "preact/hooks";
import { call, withQuery } from "../api";
import { useFetch } from "../hooks";
import { t, term } from "../words";

interface Names {
  names: { name: string; kind: string }[];
}

interface Props {
  kind: "site" | "item";
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function NameField({ kind, label, value, onChange }: Props): JSX.Element {
  const id = useId();
  const [isOpen, setOpen] = useState(false);
  const [active, setActive] = useState(0);
  const path = withQuery("/v1/names", { kind, search: value, limit: 8 });
  const found = useFetch<Names>(isOpen ? path : null);
  const names = found.data?.names ?? [];
  const isShown = isOpen && names.length > 0;
  const pick = (name: string): void => {
    onChange(name);
    setOpen(false);
  };
  // A quick typist leaves the field before its suggestions have come.
  const completeLater = (input: HTMLInputElement): void => {
    call<Names>("GET", path).then(
      ({ names: [first] }) => first && input.value === value && onChange(first.name),
      () => undefined, // the name stays as typed, and the answer says if it is unknown
    );
  };
  const onKeyDown = (event: KeyboardEvent): void => {
    if (event.isComposing) return;
    const chosen = isShown && found.isCurrent ? names[active] : undefined;
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      setActive(isShown ? (active + (event.key === "ArrowDown" ? 1 : names.length - 1)) % names.length : 0);
      setOpen(true);
    } else if (event.key === "Enter" && isOpen) {
      event.preventDefault();
      if (chosen) pick(chosen.name);
    } else if (event.key === "Tab" && chosen && (value !== "" || active > 0)) {
      pick(chosen.name);
    } else if (event.key === "Tab" && isOpen && value !== "" && !found.isCurrent) {
      completeLater(event.currentTarget as HTMLInputElement);
    } else if (event.key === "Escape") {
      setOpen(false);
    }
  };
  return (
    <div class="field names">
      <label for={id}>{label}</label>
      <input
        id={id}
        role="combobox"
        aria-autocomplete="list"
        aria-expanded={isShown}
        aria-controls={`${id}-list`}
        aria-activedescendant={isShown ? `${id}-${active}` : undefined}
        autocomplete="off"
        spellcheck={false}
        value={value}
        onInput={(event) => {
          onChange(event.currentTarget.value);
          setActive(0);
          setOpen(true);
        }}
        onClick={() => setOpen(true)}
        onBlur={() => setOpen(false)}
        onKeyDown={onKeyDown}
      />
      <ul
        id={`${id}-list`}
        class="popup"
        role="listbox"
        aria-label={t("Suggestions")}
        hidden={!isShown}
        onMouseDown={(event) => event.preventDefault()}
      >
        {names.map((entry, index) => (
          <li id={`${id}-${index}`} role="option" aria-selected={index === active} onClick={() => pick(entry.name)}>
            {entry.name} <small>{term(entry.kind)}</small>
          </li>
        ))}
      </ul>
      {isOpen && found.data && !isShown && (
        <p class="popup muted" role="status">
          {t("Nothing matches.")}
        </p>
      )}
    </div>
  );
}
