#include <fmt/core.h>
#include <xlsxwriter.h>

#include <algorithm>
#include <filesystem>
#include <memory>

#include "io/files/files.hpp"
#include "io/output/sheet.hpp"
#include "io/text/dates.hpp"
#include "io/text/values.hpp"
#include "io/workbook/package.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kMostSheetRows = 1'048'575;
/// A fixed creation time (1980, as in the archive's own entries), so that the same results give the same bytes.
constexpr std::time_t kCreated = 315'532'800;

void require(lxw_error error) {
  if (error != LXW_NO_ERROR) throw std::runtime_error(std::string("can't write a workbook: ") + lxw_strerror(error));
}

/// A spreadsheet keeps 15 digits, so a longer number stays text.
std::optional<double> number_in(std::string_view text) { return text.size() > 16 ? std::nullopt : plain_number(text); }

std::optional<double> serial_in(const std::string& text) {
  const std::optional<SpeltDate> date = spelt_date(text);
  const std::optional<Day> day = date ? date->day_under(kAnyDateOrder) : std::nullopt;
  if (!day || *day < 0 || date->iso(*day) != text) return {};
  return *day + kSerialOf1970 + date->time.value_or(0) / double{kMinutesPerDay};
}

/// In a workbook _x0041_ stands for "A", so text that looks like this has its underscore spelt out.
std::string escaped(std::string text) {
  for (std::size_t at = text.find("_x"); at != std::string::npos; at = text.find("_x", at + 2)) {
    if (at + 6 >= text.size() || text[at + 6] != '_') continue;
    text.insert(at + 1, "x005F_");
    at += 6;
  }
  // XML has no way to hold these two characters.
  for (const auto& [character, spelt] : {std::pair("\uFFFE", "_xFFFE_"), {"\uFFFF", "_xFFFF_"}}) {
    for (std::size_t at = 0; (at = text.find(character, at)) != std::string::npos;) text.replace(at, 3, spelt);
  }
  return text;
}

class SheetWriter {
 public:
  explicit SheetWriter(lxw_workbook* book) : book_(book) {
    format_set_bold(title_);
    format_set_font_color(title_, LXW_COLOR_WHITE);
    format_set_bg_color(title_, 0x1F3A5F);
  }

  void add(const Sheet& sheet) {
    if (sheet.rows.size() > kMostSheetRows) {
      throw InputError(
          fmt::format("{} has {} rows, and a sheet holds {}", sheet.name, sheet.rows.size(), kMostSheetRows),
          "Write a folder of CSV files instead.");
    }
    lxw_worksheet* out = workbook_add_worksheet(book_, sheet.name.c_str());
    if (out == nullptr) throw std::runtime_error("can't write a workbook's sheet " + sheet.name);
    for (std::size_t n = 0; n < sheet.columns.size(); ++n) add_title(out, sheet, n);
    for (std::size_t row = 0; row < sheet.rows.size(); ++row) {
      for (std::size_t n = 0; n < std::min(sheet.columns.size(), sheet.rows[row].size()); ++n) {
        add_cell(out, row + 1, n, sheet.columns[n].type, sheet.rows[row][n]);
      }
    }
    worksheet_freeze_panes(out, 1, 0);
    if (sheet.columns.size() > 1) require(worksheet_autofilter(out, 0, 0, sheet.rows.size(), sheet.columns.size() - 1));
  }

  std::size_t cells() const { return cells_; }

 private:
  lxw_format* format(const char* code) {
    lxw_format* made = workbook_add_format(book_);
    format_set_num_format(made, code);
    return made;
  }

  void add_title(lxw_worksheet* out, const Sheet& sheet, lxw_col_t n) {
    const Sheet::Column& column = sheet.columns[n];
    std::size_t width = column.title.size() + 2;  // room for the filter's button
    for (const std::vector<std::string>& row : sheet.rows) width = std::max(width, n < row.size() ? row[n].size() : 0);
    // The column's own format keeps a name such as 0042 as text when someone types it later.
    require(worksheet_set_column(out, n, n, static_cast<double>(std::clamp<std::size_t>(width + 3, 10, 110)),
                                 column.type == Sheet::text ? text_ : nullptr));
    require(worksheet_write_string(out, 0, n, column.title.c_str(), title_));
    ++cells_;
    if (column.note.empty()) return;
    lxw_comment_options size{.width = 260, .height = 90};
    require(worksheet_write_comment_opt(out, 0, n, column.note.c_str(), &size));
  }

  void add_cell(lxw_worksheet* out, lxw_row_t row, lxw_col_t column, Sheet::Type type, const std::string& text) {
    if (text.empty()) return;
    ++cells_;
    if (type != Sheet::text) {
      if (const std::optional<double> number = number_in(text)) {
        return require(worksheet_write_number(out, row, column, *number, type == Sheet::money ? money_ : nullptr));
      }
      if (const std::optional<double> serial = serial_in(text)) {
        return require(worksheet_write_number(out, row, column, *serial, text.size() > 10 ? moment_ : date_));
      }
    }
    const lxw_error error = worksheet_write_string(out, row, column, escaped(text).c_str(), nullptr);
    if (error == LXW_ERROR_MAX_STRING_LENGTH_EXCEEDED) {
      throw InputError("a text is longer than the 32,767 characters that a cell holds", "Write CSV instead.");
    }
    require(error);
  }

  lxw_workbook* book_;
  std::size_t cells_ = 0;
  lxw_format* title_ = workbook_add_format(book_);
  lxw_format* text_ = format("@");
  lxw_format* money_ = format("#,##0.00####");
  lxw_format* date_ = format("yyyy-mm-dd");
  lxw_format* moment_ = format("yyyy-mm-dd hh:mm");
};

/// libxlsxwriter builds each part in a temporary file, and does not notice when a write to one fails. So the parts are
/// read back: each must be sound XML, and together they must have every cell.
bool is_whole(std::string_view bytes, std::size_t sheets, std::size_t cells) {
  std::vector<std::string> parts{"[Content_Types].xml", "_rels/.rels", "xl/_rels/workbook.xml.rels"};
  std::size_t found = 0;
  const XmlListener listener{.on_start = [&](const XmlElement& element) {
    if (element.name == "c") ++found;
    if (element.name == "Override") parts.emplace_back(element["PartName"]);
  }};
  try {
    const ZipPackage package("", bytes);
    for (std::size_t n = 1; n <= sheets; ++n) {
      for (const std::string& part :
           {fmt::format("xl/worksheets/_rels/sheet{}.xml.rels", n), fmt::format("xl/drawings/vmlDrawing{}.vml", n)}) {
        if (package.has(part)) parts.push_back(part);
      }
    }
    while (!parts.empty()) {
      const std::string part = std::move(parts.back());
      parts.pop_back();
      ZipPackage("", bytes).read(part, listener);  // afresh, as a package limits what it unpacks in all
    }
  } catch (const InputError&) {
    return false;
  }
  return found >= cells;
}

}  // namespace

std::string workbook_bytes(std::span<const Sheet> sheets) {
  const TemporaryFile file;
  std::string folder = std::filesystem::temp_directory_path();
  lxw_workbook_options options{.constant_memory = LXW_TRUE, .tmpdir = folder.data()};
  std::unique_ptr<lxw_workbook, decltype(&workbook_close)> book(workbook_new_opt(file.path().c_str(), &options),
                                                                workbook_close);
  if (!book) require(LXW_ERROR_MEMORY_MALLOC_FAILED);
  lxw_doc_properties properties{.created = kCreated};
  require(workbook_set_properties(book.get(), &properties));
  SheetWriter writer(book.get());
  for (const Sheet& sheet : sheets) writer.add(sheet);
  const lxw_error closing = workbook_close(book.release());
  std::string bytes = read_file(file.path());
  if (closing != LXW_NO_ERROR || !is_whole(bytes, sheets.size(), writer.cells())) {
    throw std::runtime_error(fmt::format(
        "can't write a whole workbook in the temporary folder {}. Make room there, or name another in TMPDIR.",
        folder));
  }
  return bytes;
}

}  // namespace troth::io
