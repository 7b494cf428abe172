#include <fmt/core.h>
#include <freexl.h>

#include <memory>

#include "io/files/files.hpp"
#include "io/text/text.hpp"
#include "io/workbook/workbook.hpp"
#include "io/workbook/xls_records.hpp"

namespace troth::io {
namespace {

class XlsReader {
 public:
  XlsReader(const std::string& file, std::string_view bytes) : file_(file), notes_(read_xls_notes(file, bytes)) {
    const TemporaryFile copy;  // FreeXL opens only a named file
    write_file(copy.path(), bytes);
    const void* handle = nullptr;
    const int status = freexl_open(copy.path().c_str(), &handle);
    book_.reset(handle);
    require(status);
  }

  std::vector<Grid> read() {
    unsigned count = 0;
    require(freexl_get_info(book_.get(), FREEXL_BIFF_SHEET_COUNT, &count));
    if (count != notes_.size()) reject_xls(file_);
    std::vector<Grid> sheets;
    for (unsigned index = 0; index < count; ++index) {
      const char* name = nullptr;
      require(freexl_get_worksheet_name(book_.get(), index, &name));
      require(freexl_select_active_worksheet(book_.get(), index));
      read_sheet(notes_[index], add_sheet(sheets, file_, checked_text(name)));
    }
    return sheets;
  }

 private:
  void require(int status) const {
    if (status != FREEXL_OK) reject_xls(file_);
  }

  std::string_view checked_text(const char* text) const {
    const std::string_view view = text == nullptr ? "" : text;
    if (utf8_prefix(view) < view.size()) reject_xls(file_);
    return view;
  }

  void read_sheet(const XlsSheetNotes& notes, Grid& sheet) const {
    unsigned rows = 0;
    unsigned short columns = 0;
    require(freexl_worksheet_dimensions(book_.get(), &rows, &columns));
    // FreeXL leaves a formula out of the sheet's size where the file does not state one.
    std::size_t all_rows = rows;
    std::size_t all_columns = columns;
    for (const auto& [at, cell] : notes.cells) {
      if (at.second > 255) reject_xls(file_);
      all_rows = std::max(all_rows, at.first + 1);
      all_columns = std::max(all_columns, at.second + 1);
    }
    auto noted = notes.cells.begin();
    for (std::size_t row = 0; row < all_rows && all_columns > 0; ++row) {
      for (std::size_t column = 0; column < all_columns; ++column) {
        if (noted != notes.cells.end() && noted->first == std::pair(row, column)) {
          sheet.put(row + 1, column, checked_text(noted->second.text.c_str()),
                    noted->second.is_number ? Grid::stored_number : 0);
          ++noted;
        } else if (row < rows && column < columns) {
          read_value(sheet, row, column);
        }
      }
    }
    sheet.is_hidden = notes.is_hidden;
    sheet.spread(notes.merges);
  }

  void read_value(Grid& sheet, std::size_t row, std::size_t column) const {
    FreeXL_CellValue cell{};
    require(freexl_get_cell_value(book_.get(), row, column, &cell));
    if (cell.type == FREEXL_CELL_INT) {
      sheet.put(row + 1, column, std::to_string(cell.value.int_value), Grid::stored_number);
    } else if (cell.type == FREEXL_CELL_DOUBLE) {
      sheet.put(row + 1, column, shown_number(fmt::format("{}", cell.value.double_value)), Grid::stored_number);
    } else if (cell.type != FREEXL_CELL_NULL) {
      sheet.put(row + 1, column, checked_text(cell.value.text_value));
    }
  }

  const std::string& file_;
  std::vector<XlsSheetNotes> notes_;
  std::unique_ptr<const void, decltype(&freexl_close)> book_{nullptr, freexl_close};
};

}  // namespace

std::vector<Grid> read_xls(const std::string& file, std::string_view bytes) { return XlsReader(file, bytes).read(); }

}  // namespace troth::io
