// Reads a text as the catalogues' patterns, and writes their Korean.
import { joined } from "./particles";
import { KEPT, PLACEHOLDER, type Pattern, type Placeholder } from "./pattern";

/** No message is longer, or takes nearly so many steps. They bound the time that odd text can take. */
const LONGEST_TEXT = 8000;
const MOST_STEPS = 100_000;
const DEEPEST = 150;

/** A stretch of the text in Korean, and how many of its letters were kept as they are. */
interface Reading {
  korean: string;
  kept: number;
}

/** The same for the placeholders of a pattern. */
interface Filling {
  values: string[];
  kept: number;
}

const append = <T>(lists: Map<string, T[]>, key: string, value: T): unknown =>
  lists.get(key)?.push(value) ?? lists.set(key, [value]);

/** The longest word that any text of this pattern has; "" if it has none. One that touches a placeholder is no word. */
function keyOf(pattern: Pattern): string {
  const words = pattern.literals.join("0").match(/(?<![a-z0])[a-z]+(?![a-z0])/gi) ?? [];
  return words.reduce((longest, word) => (word.length > longest.length ? word : longest), "").toLowerCase();
}

function koreanOf(pattern: Pattern, values: string[]): string {
  const parts = pattern.korean.split(PLACEHOLDER);
  let text = parts[0] ?? "";
  for (let n = 1; n < parts.length; n += 2) {
    const value = values[pattern.placeholders.findIndex(({ name }) => name === parts[n])];
    text += joined(value ?? "", parts[n + 1] ?? "");
  }
  return text;
}

/** Reads one text. Where it can be read in several ways, the one that keeps the fewest letters as they are wins. */
class Reader {
  private readonly known = new Map<string, Reading | undefined>();
  private steps = 0;
  private depth = 0;

  constructor(
    private readonly text: string,
    private readonly patternsByKind: Map<string, Pattern[]>,
  ) {}

  get hasGivenUp(): boolean {
    return this.steps > MOST_STEPS;
  }

  /** The text from `start` up to `end`, as a phrase of this kind. */
  read(kind: string, start: number, end: number): Reading | undefined {
    if (++this.steps > MOST_STEPS) return undefined;
    const check = KEPT.get(kind);
    if (check) {
      const own = this.text.slice(start, end);
      return check(own) ? { korean: own, kept: own.length } : undefined;
    }
    const key = `${kind} ${start} ${end}`;
    if (this.known.has(key)) return this.known.get(key);
    if (++this.depth > DEEPEST) this.steps = Infinity;
    let best: Reading | undefined;
    for (const pattern of this.patternsByKind.get(kind) ?? []) {
      const filling = this.match(pattern, start, end);
      if (filling && (!best || filling.kept < best.kept))
        best = { korean: koreanOf(pattern, filling.values), kept: filling.kept };
    }
    --this.depth;
    this.known.set(key, best);
    return best;
  }

  private match(pattern: Pattern, start: number, end: number): Filling | undefined {
    const first = pattern.literals[0] ?? "";
    const last = pattern.literals.at(-1) ?? "";
    // A phrase that begins a sentence has a capital.
    const opens =
      first === "" ||
      (this.text.startsWith(first.slice(1), start + 1) &&
        [first.charAt(0), first.charAt(0).toUpperCase()].includes(this.text.charAt(start)));
    if (!opens || !this.text.endsWith(last, end)) return undefined;
    if (pattern.placeholders.length === 0) return end - start === first.length ? { values: [], kept: 0 } : undefined;
    return this.fill(pattern, 0, start + first.length, end - last.length);
  }

  /** Shares the text from `start` up to `end` among the placeholders from the nth on. */
  private fill(pattern: Pattern, n: number, start: number, end: number): Filling | undefined {
    if (start >= end) return undefined;
    const { kind } = pattern.placeholders[n] as Placeholder;
    if (n === pattern.placeholders.length - 1) {
      const own = this.read(kind, start, end);
      return own && { values: [own.korean], kept: own.kept };
    }
    const literal = pattern.literals[n + 1] as string;
    let best: Filling | undefined;
    let at = start;
    while ((at = this.text.indexOf(literal, at + 1)) >= 0 && at < end && !this.hasGivenUp) {
      const own = this.read(kind, start, at);
      const rest = own && this.fill(pattern, n + 1, at + literal.length, end);
      if (!own || !rest) continue;
      const kept = own.kept + rest.kept;
      // In "Stand at Ease at Ghent", the item's name is likelier than the site's to hold the "at".
      if (!best || kept < best.kept || (kept === best.kept && kind === "item"))
        best = { values: [own.korean, ...rest.values], kept };
    }
    return best;
  }
}

export class Translator {
  private readonly patternsByWord = new Map<string, Pattern[]>();

  constructor(patterns: Pattern[]) {
    for (const pattern of patterns) append(this.patternsByWord, keyOf(pattern), pattern);
  }

  /** The Korean for a text that is, from end to end, a phrase of this kind. */
  translate(text: string, kind: string): string | undefined {
    if (text.length > LONGEST_TEXT) return undefined;
    const lowered = text.toLowerCase();
    const candidates = new Map<string, Pattern[]>();
    for (const word of new Set(["", ...(lowered.match(/[a-z]+/g) ?? [])])) {
      for (const pattern of this.patternsByWord.get(word) ?? []) {
        if (pattern.literals.every((literal) => text.includes(literal.slice(1))))
          append(candidates, pattern.kind, pattern);
      }
    }
    const reader = new Reader(text, candidates);
    const reading = reader.read(kind, 0, text.length);
    return reader.hasGivenUp ? undefined : reading?.korean;
  }
}
