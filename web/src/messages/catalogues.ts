// Every catalogue of the server's text. The Korean is a model's translation.
import { book } from "./ko/book";
import { checks } from "./ko/checks";
import { columns } from "./ko/columns";
import { common } from "./ko/common";
import { files } from "./ko/files";
import { outside } from "./ko/outside";
import { planning } from "./ko/planning";
import { reasons } from "./ko/reasons";
import { server } from "./ko/server";
import { tables } from "./ko/tables";
import { updates } from "./ko/updates";
import { values } from "./ko/values";
import type { Catalogue } from "./pattern";

export const catalogues: Catalogue[] = [
  common,
  files,
  values,
  columns,
  tables,
  reasons,
  book,
  updates,
  planning,
  checks,
  server,
  outside,
];
