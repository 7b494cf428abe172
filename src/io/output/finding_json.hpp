#pragma once

#include <vector>

#include "io/output/json_writer.hpp"

namespace troth::io {

/// An array of {"severity", "file", "row", "column", "message", "mend"}; a place that does not apply is null. One about
/// rows that are not counted also has "set_aside".
inline void write_findings(JsonWriter& json, const std::vector<Finding>& findings) {
  json.begin_array();
  for (const Finding& finding : findings) {
    json.begin_object().key("severity").text(finding.is_error ? "error" : "warning");
    finding.file.empty() ? json.key("file").null() : json.key("file").text(finding.file);
    finding.row == 0 ? json.key("row").null() : json.key("row").integer(static_cast<std::int64_t>(finding.row));
    finding.column.empty() ? json.key("column").null() : json.key("column").text(finding.column);
    json.key("message").text(finding.message).key("mend").text(finding.mend);
    if (finding.kind == Finding::Kind::set_aside) json.key("set_aside").boolean(true);
    json.end_object();
  }
  json.end_array();
}

}  // namespace troth::io
