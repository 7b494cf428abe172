#include "io/tables/data_rows.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>
#include <cmath>

#include "io/text/numbers.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

bool is_total_word(std::string_view text) {
  if (text.empty() || text.size() > 40 || is_digit(text.back())) return false;
  return text.find_first_not_of('*') == std::string_view::npos ||
         is_one_of(key_of(text),
                   "total|totals|subtotal|grandtotal|sum|summe|gesamt|gesamtsumme|zwischensumme|result|합계|총계|소계|"
                   "총합계|계");
}

/// Also "Lyon Total" and "Total for March".
bool is_total_label(std::string_view text) {
  return is_total_word(text) ||
         (text.find(' ') != std::string_view::npos &&
          (is_total_word(text.substr(0, text.find(' '))) || is_total_word(text.substr(text.rfind(' ') + 1))));
}

class DataRowFilter {
 public:
  DataRowFilter(const Grid& grid, const Header& header, std::vector<Finding>& findings)
      : grid_(grid), header_(header), findings_(findings), amounts_(header.periods) {
    for (const Header::Column& column : header.columns) {
      (column.schema->holds_numbers() ? amounts_ : labels_).push_back(column);
      has_period_ |= column.schema->required && column.schema->kind == ColumnSchema::period;
    }
    for (const Header::Column& column : labels_) {
      if (column.schema->name == "customer" && header.find("site") == nullptr) customer_ = &column;
    }
    sums_.resize(amounts_.size());
    for (std::size_t at = 0; at < header.titles.size(); ++at) {
      if (header.titles[at].empty()) untitled_.push_back(at);
    }
    has_titles_row_ = grid.titles.empty();
    width_ = header.titles.size();
    for (std::size_t row = 0; row < header.first_row; ++row) {
      if (grid.number_of(row) == header.number) width_ = grid.width(row);
    }
  }

  std::vector<std::uint32_t> filter(SkippedRows& skipped) {
    for (std::size_t row = header_.first_row; row < grid_.rows(); ++row) {
      if (const char* kind = skipped_as(row)) {
        skipped.add(kind, grid_.number_of(row), kind != std::string_view("total"));
      } else if (fits_header(row)) {
        rows_.push_back(row);
      }
    }
    if (overlong_ && has_even_row_) {
      warn(*overlong_, "", "the row has more commas than the others, so one may have cut a number like 1,200 in two",
           "Check the row, and write numbers without a comma.");
    }
    return std::move(rows_);
  }

 private:
  struct Sum {
    std::array<double, 2> all{};  // under each decimal mark
    std::array<double, 2> since_total{};
  };

  const char* skipped_as(std::size_t row) {
    if (is_header_again(row)) return "repeated header";
    const bool has_gap = std::any_of(labels_.begin(), labels_.end(), [&](const Header::Column& column) {
      return (column.schema->required || &column == customer_) && grid_.cell(row, column.at).empty();
    });
    const std::string_view first = grid_.cell(row, 0);
    if (has_gap || first.starts_with('#') || first.starts_with('`') || first.starts_with('-')) {
      const std::vector<std::string> cells = grid_.cells(row);
      const auto is_rule = [](const std::string& cell) { return cell.find_first_not_of("-=_+") == std::string::npos; };
      if (std::all_of(cells.begin(), cells.end(), is_rule) && cells.back().size() >= 3) return "ruled line";
      const bool is_alone = cells.size() == 1;
      if (((is_alone || has_gap) && first.starts_with("# ")) || (is_alone && first.starts_with("```")))
        return "comment";
      if (is_alone && has_gap && !is_total_label(first) && is_footnote(row)) return "footnote";
    }
    // A total has no date, so a complete row with one needs no search for a label. That saves time on long files.
    return (has_gap || !has_period_) && is_total(row, has_gap) ? "total" : nullptr;
  }

  bool is_header_again(std::size_t row) const {
    if (!has_titles_row_ || header_.titles.size() < 2) return false;
    for (std::size_t at = 0; at < header_.titles.size(); ++at) {
      if (grid_.cell(row, at) != header_.titles[at]) return false;
    }
    return true;
  }

  /// A sentence after the table's end, set off by a blank row.
  bool is_footnote(std::size_t row) const {
    constexpr std::size_t kMostFootnotes = 20;
    if (rows_.empty() || row + kMostFootnotes < grid_.rows() ||
        grid_.cell(row, 0).find(' ') == std::string_view::npos) {
      return false;
    }
    return grid_.number_of(row) - grid_.number_of(rows_.back()) > row - rows_.back();
  }

  /// A site or an item may well be called Total, so a row that could be data must also add up.
  bool is_total(std::size_t row, bool has_gap) {
    bool has_label = false;
    bool has_name = false;
    bool has_name_after_label = false;
    for (std::size_t at = 0; at < header_.titles.size(); ++at) {
      const std::string_view cell = grid_.cell(row, at);
      if (cell.empty()) continue;
      const bool is_name = std::any_of(labels_.begin(), labels_.end(), [&](const Header::Column& column) {
        return column.at == at && column.schema->kind == ColumnSchema::text;
      });
      // A description such as "Total care kit" makes no total of a row that has a name.
      const bool is_label = (is_name || !has_name) && (has_gap ? is_total_label(cell) : is_total_word(cell));
      has_name_after_label |= has_label && is_name && !is_label;
      has_name |= is_name;
      has_label |= is_label;
    }
    if (has_name_after_label || (has_name && !has_label)) return false;
    // An order's second line has gaps too, and its item may be "Total care kit".
    const bool is_plain = has_label && has_gap && !may_continue(row);
    if (!adds_up(row) && !is_plain) return false;
    for (Sum& sum : sums_) sum.since_total = {};
    return true;
  }

  bool may_continue(std::size_t row) const {
    const Header::Column* item = header_.find(header_.find("component") != nullptr ? "component" : "item");
    const std::string_view name = item == nullptr ? "" : grid_.cell(row, item->at);
    return !name.empty() && !is_total_word(name);
  }

  std::array<double, 2> value_of(std::size_t row, const Header::Column& column) const {
    const std::optional<SpeltNumber> number = spelt_number(grid_.cell(row, column.at));
    if (!number) return {};
    const std::optional<double> point = plain_number(number->with_point);
    const std::optional<double> comma = plain_number(number->with_comma);
    return {point.value_or(comma.value_or(0)), comma.value_or(point.value_or(0))};
  }

  bool adds_up(std::size_t row) {
    for (; summed_ < rows_.size(); ++summed_) {
      for (std::size_t n = 0; n < amounts_.size(); ++n) {
        const std::array<double, 2> value = value_of(rows_[summed_], amounts_[n]);
        for (const int mark : {0, 1}) {
          sums_[n].all[mark] += value[mark];
          sums_[n].since_total[mark] += value[mark];
        }
      }
    }
    const bool has_rows = rows_.size() >= 2;
    bool has_amount = false;
    for (std::size_t n = 0; n < amounts_.size() && has_rows; ++n) {
      const std::array<double, 2> value = value_of(row, amounts_[n]);
      if (value[0] == 0) continue;
      const auto is_near = [&](const std::array<double, 2>& sum) {
        return std::abs(sum[0] - value[0]) < 1e-6 * sum[0] || std::abs(sum[1] - value[1]) < 1e-6 * sum[1];
      };
      if (!is_near(sums_[n].all) && !is_near(sums_[n].since_total)) return false;
      has_amount = true;
    }
    return has_amount;
  }

  /// In a text file, a cell past the header's end means that an unquoted separator has shifted the others.
  bool fits_header(std::size_t row) {
    std::size_t end = grid_.width(row);
    has_even_row_ |= end == width_;
    if (end > width_ && !overlong_ && grid_.format == Grid::commas && may_be_cut(row)) overlong_ = row;
    while (end > header_.titles.size() && grid_.cell(row, end - 1).empty()) --end;
    if (end > header_.titles.size() && grid_.format != Grid::workbook) {
      findings_.push_back({true, grid_.place(), grid_.number_of(row), "",
                           fmt::format("the row has {} cells, but the header has {}", end, header_.titles.size()),
                           "Put quotes around a cell that holds the separator, or give the last column a title."});
      return false;
    }
    const auto warn_untitled = [&](std::size_t at) {
      warn(row, std::to_string(at + 1), "this column has no title, and is not read", "Give it one if it is data.");
      return true;
    };
    if (end > header_.titles.size() && !has_side_note_) has_side_note_ = warn_untitled(end - 1);
    for (std::size_t n = 0; n < untitled_.size() && untitled_[n] < end; ++n) {
      if (!grid_.cell(row, untitled_[n]).empty() && warn_untitled(untitled_[n]))
        untitled_.erase(untitled_.begin() + n--);
    }
    return true;
  }

  bool may_be_cut(std::size_t row) const {
    return std::any_of(amounts_.begin(), amounts_.end(), [&](const Header::Column& column) {
      return is_digits(grid_.cell(row, column.at)) && is_digits(grid_.cell(row, column.at + 1).substr(0, 1));
    });
  }

  void warn(std::size_t row, std::string column, std::string message, std::string mend) {
    findings_.push_back(
        {false, grid_.place(), grid_.number_of(row), std::move(column), std::move(message), std::move(mend)});
  }

  const Grid& grid_;
  const Header& header_;
  std::vector<Finding>& findings_;
  std::vector<Header::Column> amounts_;
  std::vector<Header::Column> labels_;        // names, words and periods
  const Header::Column* customer_ = nullptr;  // among them, where it stands for the site
  std::vector<std::size_t> untitled_;         // the columns without a title that have been blank so far
  std::vector<std::uint32_t> rows_;
  std::vector<Sum> sums_;  // of the first `summed_` rows; few files ever need them
  std::size_t summed_ = 0;
  std::size_t width_ = 0;  // of the header, with the blank cells at its end
  std::optional<std::size_t> overlong_;
  bool has_even_row_ = false;
  bool has_side_note_ = false;
  bool has_period_ = false;
  bool has_titles_row_ = false;
};

}  // namespace

std::vector<std::uint32_t> data_rows(const Grid& grid, const Header& header, SkippedRows& skipped,
                                     std::vector<Finding>& findings) {
  return DataRowFilter(grid, header, findings).filter(skipped);
}

}  // namespace troth::io
