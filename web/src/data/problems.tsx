// What is wrong with tables, and which of their rows are not counted.
import type { JSX } from "preact";
import * as format from "../format";
import { told } from "../messages";
import type { Finding } from "../types";
import { Card } from "../ui/common";
import { Paged, Table } from "../ui/table";
import { t } from "../words";

function Findings({ label, findings }: { label: string; findings: Finding[] }): JSX.Element {
  const place = ({ file, row, column }: Finding): string =>
    [file && told(file), row && t("row {n}", { n: row }), column].filter(Boolean).join(", ");
  return (
    <Paged all={findings}>
      {(page) => (
        <Table
          label={label}
          titles={[t("Where"), t("Problem"), t("How to mend it")]}
          rows={page.map((finding) => [
            <p>{place(finding)}</p>,
            <p>{told(finding.message)}</p>,
            <p>{told(finding.mend)}</p>,
          ])}
        />
      )}
    </Paged>
  );
}

export function Problems({ problems }: { problems: Finding[] }): JSX.Element {
  const errors = problems.filter((problem) => problem.severity === "error");
  const setAside = problems.filter((problem) => problem.severity !== "error" && problem.set_aside);
  const warnings = problems.filter((problem) => problem.severity !== "error" && !problem.set_aside);
  const kinds = [
    ["Errors: {n}", errors],
    ["Rows set aside", setAside],
    ["Warnings: {n}", warnings],
  ] as const;
  return (
    <>
      {kinds.map(([phrase, findings]) => {
        const title = t(phrase, { n: format.number(findings.length) });
        return (
          findings.length > 0 && (
            <Card key={phrase} title={title}>
              <Findings label={title} findings={findings} />
            </Card>
          )
        );
      })}
    </>
  );
}
