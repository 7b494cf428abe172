#include "io/files/formats.hpp"

#include "io/files/csv.hpp"
#include "io/files/files.hpp"
#include "io/files/input_limits.hpp"
#include "io/files/json_grids.hpp"
#include "io/text/encoding.hpp"
#include "io/text/text.hpp"
#include "io/workbook/workbook.hpp"

namespace troth::io {
namespace {

constexpr std::string_view kCompoundFile = "\xD0\xCF\x11\xE0";

[[noreturn]] void reject(const std::string& file, const std::string& what,
                         const char* mend = "Open it in a spreadsheet program, and save it as .xlsx, .ods or CSV.") {
  throw InputError({{.file = file, .message = "it is " + what, .mend = mend}});
}

std::vector<Grid> read_workbook(const std::string& file, std::string_view bytes) {
  if (bytes.starts_with(kCompoundFile)) return read_xls(file, bytes);
  ZipPackage package(file, bytes);
  if (package.has("content.xml")) return read_ods(package);
  if (package.has("xl/workbook.bin")) reject(file, "a binary workbook (.xlsb)");
  if (package.has("xl/workbook.xml") || package.has("_rels/.rels")) return read_xlsx(package);
  reject(file, "a zip archive, not a workbook", "Unpack it, or save the tables as .xlsx, .ods or CSV.");
}

/// Text that was copied from a page may still have its code fence.
std::string_view unfenced(std::string_view text) {
  const std::string_view whole = trimmed(text);
  const std::size_t line_end = whole.find_first_of("\r\n");
  const bool is_fenced = whole.starts_with("```") && whole.ends_with("```") && line_end != std::string_view::npos;
  return is_fenced ? whole.substr(line_end, whole.size() - 3 - line_end) : text;
}

bool is_json(const std::string& file, std::string_view text) {
  const bool is_named = is_one_of(extension_of(file), ".json|.jsonl|.ndjson");
  if (is_named && text.starts_with('/')) return true;  // a comment
  if (!text.starts_with('{') && !text.starts_with('[')) return false;
  return is_named || trimmed(text.substr(1)).find_first_of("{[\"]}") == 0;  // a header may be [site],[item]
}

}  // namespace

bool is_workbook(std::string_view bytes) { return bytes.starts_with("PK\x03\x04") || bytes.starts_with(kCompoundFile); }

std::vector<Grid> read_grids(const std::string& file, std::string_view bytes, const Spelling& spelling,
                             std::vector<Finding>& findings) {
  if (bytes.size() > kMostFileBytes) reject_size(file, kMostFileBytes, "bytes");
  if (is_workbook(bytes)) return read_workbook(file, bytes);
  const bool is_bare_sheet = bytes.size() > 8 && bytes[0] == 9 && bytes[1] >= 0 && bytes[1] <= 8 && bytes[2] >= 4 &&
                             bytes[2] <= 8 && bytes[3] == 0;
  if (is_bare_sheet) reject(file, "a sheet of Excel 4 or older");
  if (bytes.starts_with("\x1F\x8B")) reject(file, "compressed", "Unpack it with gunzip.");
  if (bytes.starts_with("%PDF")) reject(file, "a PDF", "Export the table as .xlsx, .ods or CSV.");
  std::string storage;
  const std::string_view text = decode(file, bytes, spelling.setting("encoding"), storage, findings);
  const std::string start = lowered(trimmed(text).substr(0, 20));
  for (const char* markup : {"<?xml", "<html", "<!doctype", "<table", "<meta", "mime-version"}) {
    if (start.starts_with(markup)) reject(file, "a web page or XML");
  }
  if (is_json(file, trimmed(unfenced(text)))) return read_json(file, unfenced(text));
  std::vector<Grid> grids;
  grids.push_back(read_delimited(file, text, spelling, findings));
  return grids;
}

}  // namespace troth::io
