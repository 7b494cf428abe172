#include "io/output/sheet.hpp"

#include <algorithm>
#include <filesystem>

#include "io/files/csv.hpp"
#include "io/files/files.hpp"
#include "io/tables/spelling.hpp"
#include "io/text/values.hpp"

namespace troth::io {
namespace {

namespace fs = std::filesystem;

void append_cell(std::string& out, std::string_view text, Sheet::Type type, bool has_decimal_comma) {
  const bool is_number = type != Sheet::text && text.find_first_not_of("0123456789.-") == std::string_view::npos;
  const bool has_quotes = text.find_first_of(",;\t\"\r\n") != std::string_view::npos;
  const bool swaps_mark = has_decimal_comma && type != Sheet::text && plain_number(text);
  if (has_quotes) out += '"';
  if (!is_number && looks_like_formula(text)) out += '\'';
  for (const char c : text) out.append(c == '"' ? 2 : 1, swaps_mark && c == '.' ? ',' : c);
  if (has_quotes) out += '"';
}

bool is_one_file(const std::string& path) { return extension_of(path) == ".xlsx" || extension_of(path) == ".csv"; }

}  // namespace

std::string csv_text(const Sheet& sheet, const SettingTexts& settings) {
  const bool has_decimal_comma = Spelling(settings, sheet.name).setting("decimal_mark") == ",";
  std::string out;
  const auto append_row = [&](auto cell) {
    for (std::size_t n = 0; n < sheet.columns.size(); ++n) {
      if (n > 0) out += has_decimal_comma ? ';' : ',';
      append_cell(out, cell(n), sheet.columns[n].type, has_decimal_comma);
    }
    out += '\n';
  };
  append_row([&](std::size_t n) { return std::string_view(sheet.columns[n].title); });
  for (const std::vector<std::string>& row : sheet.rows) {
    append_row([&](std::size_t n) { return n < row.size() ? std::string_view(row[n]) : std::string_view(); });
  }
  return is_ascii(out) ? out : "\xEF\xBB\xBF" + out;
}

void write_sheets(const std::string& path, std::span<const Sheet> sheets, const SettingTexts& settings) {
  if (extension_of(path) == ".xlsx") return write_file(path, workbook_bytes(sheets));
  if (extension_of(path) == ".csv") return write_file(path, csv_text(sheets.front(), settings));
  std::vector<NamedBytes> files;
  for (const Sheet& sheet : sheets)
    files.push_back({fs::path(path) / (sheet.name + ".csv"), csv_text(sheet, settings)});
  const bool is_new = fs::create_directory(path);
  try {
    write_files(files);
  } catch (const std::system_error&) {
    std::error_code ignored;
    if (is_new) fs::remove(path, ignored);
    throw;
  }
}

void require_sheets_writable(const std::string& path, std::span<const std::string> inputs) {
  const auto reject = [&](const char* message, const char* mend) {
    throw InputError({{.file = path, .message = message, .mend = mend}});
  };
  std::error_code ignored;
  for (const std::string& input : inputs) {
    if (fs::equivalent(path, input, ignored)) reject("it is also the input", "Name another place for the results.");
    if (fs::is_regular_file(input, ignored) && fs::equivalent(fs::path(path) / "orders.csv", input, ignored)) {
      reject("its orders.csv is also the input", "Name another place for the results.");
    }
  }
  if (is_one_file(path)) return require_writable(path);
  if (fs::is_directory(path, ignored)) return require_writable(fs::path(path) / "moves.csv");
  const std::string extension = extension_of(path);
  if (fs::exists(path, ignored) || extension == ".ods" || extension == ".xls" || extension == ".json") {
    reject("tables can't be written in this form", "Name a .xlsx file, a .csv file or a folder.");
  }
  require_writable(path.substr(0, path.find_last_not_of('/') + 1));
}

}  // namespace troth::io
