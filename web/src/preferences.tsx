// Language and theme: the browser's own, until the user picks.
import type { JSX } from "preact";
import { language, setLanguage, t } from "./words";

function stored(name: string): string | null {
  try {
    return localStorage.getItem(`troth.${name}`);
  } catch {
    return null; // a report opened from a file may have no storage
  }
}

function setTheme(theme: string): void {
  document.documentElement.dataset.theme = theme;
}
export const isDark = (): boolean => document.documentElement.dataset.theme === "dark";

export function loadPreferences(): void {
  setLanguage((stored("language") ?? navigator.language).startsWith("ko") ? "ko" : "en");
  setTheme(stored("theme") ?? (matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light"));
}

export function Preferences({ onChange }: { onChange: () => void }): JSX.Element {
  const other = language() === "en" ? "ko" : "en";
  const theme = isDark() ? "light" : "dark";
  const choose = (name: string, value: string, apply: () => void): void => {
    apply();
    onChange();
    localStorage.setItem(`troth.${name}`, value);
  };
  return (
    <>
      <button class="quiet" lang={other} onClick={() => choose("language", other, () => setLanguage(other))}>
        {other === "ko" ? "한국어" : "English"}
      </button>
      <button class="quiet" onClick={() => choose("theme", theme, () => setTheme(theme))}>
        {t(isDark() ? "Light" : "Dark")}
      </button>
    </>
  );
}
