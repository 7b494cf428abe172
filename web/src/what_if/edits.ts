// Changes to the rows of tables, as they are typed and as the API takes them.
import type { Row } from "../types";

/** A new row has no `before`, and a removed one no `after`. */
export interface Edit {
  key: string;
  before?: Row;
  after?: Row;
}

/** By table. */
export type Edits = Record<string, Edit[]>;

const withoutBlanks = (row: Row): Row =>
  Object.fromEntries(Object.entries(row).filter(([, cell]) => cell.trim() !== ""));
const textOf = (row: Row): string => JSON.stringify(Object.entries(withoutBlanks(row)).sort());

/** The rows of a page with their edits, after the new rows. Rows that are alike are told apart by their turn. */
export function rowsToShow(rows: Row[], edits: Edit[]): Edit[] {
  const seen = new Map<string, number>();
  const stored = rows.map((row) => {
    const text = textOf(row);
    seen.set(text, (seen.get(text) ?? 0) + 1);
    const key = `${seen.get(text)} ${text}`;
    return edits.find((edit) => edit.key === key) ?? { key, before: row, after: row };
  });
  return [...edits.filter((edit) => !edit.before), ...stored];
}

/** An edit that leaves things as they were is forgotten. */
export function withEdit(edits: Edit[], edit: Edit): Edit[] {
  const { key, before, after } = edit;
  if (before ? after && textOf(before) === textOf(after) : !after) return edits.filter((other) => other.key !== key);
  return edits.some((other) => other.key === key)
    ? edits.map((other) => (other.key === key ? edit : other))
    : [...edits, edit];
}

const isReal = ({ before, after }: Edit): boolean => before !== undefined || textOf(after ?? {}) !== "[]";
export const countOf = (edits: Edit[] = []): number => edits.filter(isReal).length;

/** Those that give a row, in the order in which they are sent: changed rows first, as each takes its old row's place. */
export const rowsAdded = (edits: Edit[]): Edit[] => [
  ...edits.filter(({ before, after }) => before && after),
  ...edits.filter((edit) => !edit.before && isReal(edit)),
];

export function requestOf(all: Edits): Record<string, { remove: Row[]; add: Row[] }> {
  const tables = Object.entries(all).filter(([, edits]) => countOf(edits) > 0);
  return Object.fromEntries(
    tables.map(([table, edits]) => {
      const added = rowsAdded(edits);
      const remove = [...added, ...edits.filter(({ after }) => !after)].flatMap(({ before }) =>
        before ? [before] : [],
      );
      return [table, { remove, add: added.map(({ after }) => withoutBlanks(after ?? {})) }];
    }),
  );
}
