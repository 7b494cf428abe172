#include "io/workbook/xls_records.hpp"

#include <fmt/core.h>

#include <bit>

#include "io/files/input_limits.hpp"
#include "io/text/encoding.hpp"
#include "io/workbook/number_formats.hpp"

namespace troth::io {
namespace {

using namespace std::string_view_literals;

/// Reading past the end throws std::out_of_range, which stands for any damage here.
std::uint64_t number_at(std::string_view bytes, std::size_t at, std::size_t size) {
  std::uint64_t value = 0;
  while (size-- > 0) value = value << 8U | static_cast<unsigned char>(bytes.at(at + size));
  return value;
}

/// Joins a chain of sectors. `links` gives each one's successor.
std::string follow(std::string_view sectors, std::size_t size, std::string_view links, std::uint64_t sector) {
  constexpr std::uint64_t kFirstMark = 0xFFFFFFFA;
  std::string joined;
  for (; sector < kFirstMark; sector = number_at(links, 4 * sector, 4)) {
    if (sector * size >= sectors.size() || joined.size() > sectors.size()) throw std::out_of_range("sector");
    joined += sectors.substr(sector * size, size);
  }
  return joined;
}

/// The stream of records, out of the compound file around it.
std::string workbook_stream(std::string_view bytes) {
  const std::size_t size = number_at(bytes, 30, 2) == 12 ? 4096 : 512;
  const std::string_view sectors = bytes.substr(size);
  const std::size_t link_sectors = number_at(bytes, 44, 4);
  if (link_sectors * size > sectors.size()) throw std::out_of_range("links");
  std::string links;
  std::string_view list = bytes.substr(76, 436);
  std::uint64_t next_list = number_at(bytes, 68, 4);
  for (std::size_t n = 0; n < link_sectors; ++n, list.remove_prefix(4)) {
    if (list.empty()) {
      list = sectors.substr(next_list * size, size - 4);
      next_list = number_at(sectors, next_list * size + size - 4, 4);
    }
    links += sectors.substr(number_at(list, 0, 4) * size, size);
  }
  const std::string directory = follow(sectors, size, links, number_at(bytes, 48, 4));
  for (std::size_t at = 0;; at += 128) {
    const std::string_view entry = std::string_view(directory).substr(at, 128);
    if (!entry.starts_with("W\0o\0r\0k\0b\0o\0o\0k\0\0"sv) && !entry.starts_with("B\0o\0o\0k\0\0"sv)) continue;
    const std::uint64_t first = number_at(entry, 116, 4);
    const std::size_t length = number_at(entry, 120, 4);
    if (length >= number_at(bytes, 56, 4)) return follow(sectors, size, links, first).substr(0, length);
    return follow(follow(sectors, size, links, number_at(directory, 116, 4)), 64,
                  follow(sectors, size, links, number_at(bytes, 60, 4)), first)
        .substr(0, length);
  }
}

class XlsRecordReader {
 public:
  explicit XlsRecordReader(const std::string& file) : file_(file) {}

  std::vector<XlsSheetNotes> read(std::string_view stream) {
    std::size_t depth = 0;  // a chart has records of its own inside its sheet's
    for (std::size_t at = 0; depth > 0 || (at + 4 <= stream.size() && number_at(stream, at, 2) == kBegin);) {
      const std::uint64_t type = number_at(stream, at, 2);
      const std::string_view data = stream.substr(at + 4, number_at(stream, at + 2, 2));
      if (type == kBegin && depth++ == 0) {
        if (at == 0) is_unicode_ = number_at(data, 0, 2) >= 0x600;
        const auto found = sheet_at_.find(at);
        sheet_ = found == sheet_at_.end() ? nullptr : &sheets_[found->second];
        in_globals_ = at == 0;
      }
      if (depth == 1 && in_globals_) read_global(type, data);
      if (depth == 1 && sheet_ != nullptr) read_cell(type, data);
      if (type == kEnd) --depth;
      at += 4 + data.size();
    }
    return std::move(sheets_);
  }

 private:
  static constexpr std::uint64_t kBegin = 0x809, kEnd = 0x0A, kPassword = 0x2F, kDateSystem = 0x22, kSheet = 0x85,
                                 kFormat = 0x41E, kStyle = 0xE0, kDimensions = 0x200, kFormula = 0x06,
                                 kFormulaText = 0x207, kBooleanOrError = 0x205, kNumber = 0x203, kPacked = 0x27E,
                                 kPackedRun = 0xBD, kMerges = 0xE5;

  /// `data` starts with the text's length, which takes `length_size` bytes.
  std::string text_in(std::string_view data, std::size_t length_size) const {
    const std::size_t length = number_at(data, 0, length_size);
    const bool is_wide = is_unicode_ && (number_at(data, length_size, 1) & 1U) != 0;
    std::string wide = "\xFF\xFE";
    for (const char c : data.substr(length_size + (is_unicode_ ? 1 : 0), is_wide ? 2 * length : length)) {
      wide += c;
      if (!is_wide) wide += '\0';
    }
    std::string storage;
    std::vector<Finding> ignored;
    return length == 0 ? "" : std::string(decode(file_, wide, "", storage, ignored));
  }

  void read_global(std::uint64_t type, std::string_view data) {
    if (type == kPassword) reject_xls(file_);
    if (type == kDateSystem) is_1904_ = number_at(data, 0, 2) != 0;
    if (type == kFormat) {
      const std::size_t id = number_at(data, 0, 2);
      formats_[id] = style_of(text_in(data.substr(2), is_unicode_ ? 2 : 1));
    } else if (type == kStyle) {
      const std::size_t id = number_at(data, 2, 2);
      styles_.push_back(formats_.contains(id) ? formats_[id] : built_in_style(id));
    } else if (type == kSheet && number_at(data, 5, 1) == 0) {
      if (sheets_.size() >= kMostSheets) reject_size(file_, kMostSheets, "sheets");
      sheet_at_[number_at(data, 0, 4)] = sheets_.size();
      sheets_.push_back({(number_at(data, 4, 1) & 3U) != 0});
    }
  }

  void read_cell(std::uint64_t type, std::string_view data) {
    const auto word = [&](std::size_t at) { return number_at(data, at, 2); };
    if (type == kDimensions) {  // FreeXL sets aside memory for all of them
      cells_ += is_unicode_ ? number_at(data, 4, 4) * word(10) : word(2) * word(6);
      if (cells_ > kMostCells / 2) reject_size(file_, kMostCells / 2, "cells");
    } else if (type == kNumber) {
      put_number(word(0), word(2), word(4), std::bit_cast<double>(number_at(data, 6, 8)), false);
    } else if (type == kPacked || type == kPackedRun) {
      for (std::size_t at = 4; at + 6 <= data.size(); at += 6)
        put_number(word(0), word(2) + (at - 4) / 6, word(at), unpacked(number_at(data, at + 2, 4)), false);
    } else if (type == kBooleanOrError) {
      sheet_->cells[{word(0), word(2)}].text = truth_or_error(number_at(data, 7, 1) != 0, number_at(data, 6, 1));
    } else if (type == kFormula && word(12) != 0xFFFF) {
      put_number(word(0), word(2), word(4), std::bit_cast<double>(number_at(data, 6, 8)), true);
    } else if (type == kFormula) {
      // A text follows in a record of its own. Programs that write formulas without working them out save a blank.
      const std::uint64_t result = number_at(data, 6, 1);
      const bool is_blank = result == 3 && has_saved_value_;
      formula_ = &sheet_->cells[{word(0), word(2)}];
      formula_->text = result == 1 || result == 2 ? truth_or_error(result == 2, number_at(data, 8, 1))
                       : is_blank                 ? ""
                                                  : kUncalculated;
    } else if (type == kFormulaText && formula_ != nullptr) {
      formula_->text = text_in(data, 2);
      has_saved_value_ = true;
    }
    for (std::size_t at = 2; type == kMerges && at + 8 <= data.size(); at += 8) {
      if (word(at + 2) > word(at)) sheet_->merges.push_back({word(at) + 1, word(at + 2) + 1, word(at + 4)});
    }
  }

  static double unpacked(std::uint64_t bits) {
    const double value =
        (bits & 2U) != 0 ? static_cast<std::int32_t>(bits) >> 2 : std::bit_cast<double>(bits >> 2U << 34U);
    return (bits & 1U) != 0 ? value / 100 : value;
  }

  static std::string_view truth_or_error(bool is_error, std::uint64_t code) {
    if (!is_error) return code != 0 ? "TRUE" : "FALSE";
    return code == 0x07 ? "#DIV/0!" : code == 0x17 ? "#REF!" : code == 0x2A ? "#N/A" : "#VALUE!";
  }

  void put_number(std::size_t row, std::size_t column, std::size_t style, double value, bool is_formula) {
    static const Style plain;
    const Style& own = style < styles_.size() ? styles_[style] : plain;
    has_saved_value_ |= is_formula;
    if (!is_formula && own.kind == Style::number && own.digits < 2 && own.unit.empty()) return;
    sheet_->cells[{row, column}] = {shown(fmt::format("{}", value), own, is_1904_), true};
  }

  const std::string& file_;
  std::vector<XlsSheetNotes> sheets_;
  std::map<std::size_t, std::size_t> sheet_at_;  // by where its records begin
  std::map<std::size_t, Style> formats_;
  std::vector<Style> styles_;
  XlsSheetNotes* sheet_ = nullptr;
  XlsSheetNotes::Cell* formula_ = nullptr;  // the last one
  std::size_t cells_ = 0;
  bool in_globals_ = false;
  bool is_unicode_ = false;  // Excel 97 or later
  bool is_1904_ = false;
  bool has_saved_value_ = false;
};

}  // namespace

std::vector<XlsSheetNotes> read_xls_notes(const std::string& file, std::string_view bytes) {
  try {
    return XlsRecordReader(file).read(workbook_stream(bytes));
  } catch (const std::out_of_range&) {
    reject_xls(file);
  }
}

void reject_xls(const std::string& file) {
  throw InputError(
      {{.file = file,
        .message = "it is not an Excel 97-2003 workbook that can be read: it is damaged, or has a password",
        .mend = "Open it in a spreadsheet program, and save it as .xlsx without a password."}});
}

}  // namespace troth::io
