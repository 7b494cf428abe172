// The fields of forms, each with its label.
import type { JSX } from "preact";
import { useId } from "preact/hooks";
import { periodValue } from "../format";
import type { Book } from "../types";

interface FieldProps {
  label: string;
  value: string;
  onChange: (value: string) => void;
}

export function Field({
  label,
  value,
  onChange,
  ...rest
}: FieldProps & Omit<JSX.InputHTMLAttributes, "onChange" | "value">): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      <input
        value={value}
        onInput={(event) => onChange(event.currentTarget.value)}
        autocomplete="off"
        {...(rest as object)}
      />
    </label>
  );
}

export function QuantityField({ book, ...field }: FieldProps & { book: Book; placeholder?: string }): JSX.Element {
  return <Field {...field} type="number" min={0} step={book.quantities === "whole" ? 1 : "any"} />;
}

export function PeriodField({ book, ...field }: FieldProps & { book: Book }): JSX.Element {
  const type = !book.start ? "number" : book.period_minutes < 1440 ? "datetime-local" : "date";
  return (
    <Field
      {...field}
      type={type}
      min={book.start && type === "date" ? book.start : periodValue(book, 1)}
      max={periodValue(book, book.periods)}
    />
  );
}

export function Choice({
  label,
  value,
  onChange,
  options,
}: FieldProps & { options: [value: string, text: string][] }): JSX.Element {
  const id = useId();
  return (
    <div class="field">
      <label for={id}>{label}</label>
      <select id={id} value={value} onChange={(event) => onChange(event.currentTarget.value)}>
        {options.map(([option, text]) => (
          <option value={option}>{text}</option>
        ))}
      </select>
    </div>
  );
}

export function Tick({
  label,
  value,
  onChange,
}: {
  label: string;
  value: boolean;
  onChange: (value: boolean) => void;
}): JSX.Element {
  return (
    <label class="tick">
      <input type="checkbox" checked={value} onChange={(event) => onChange(event.currentTarget.checked)} /> {label}
    </label>
  );
}

/** One of a few, all in view. */
export function Tabs({
  label,
  value,
  onChange,
  options,
}: FieldProps & { options: [value: string, text: string][] }): JSX.Element {
  return (
    <div class="tabs" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}
