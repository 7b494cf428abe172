#include "io/tables/header.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <set>
#include <utility>

#include "io/tables/unread_columns.hpp"
#include "io/text/durations.hpp"
#include "io/text/numbers.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kMostTitleRows = 100;
constexpr std::size_t kMostReadColumns = 32;
/// The columns that Troth adds to orders in its own results. Reading such a file again gives no warning for them.
constexpr std::string_view kOwnResults = "outcome|state|shipped|promised|promise|onduedate|addedcost|proven|reason";

class HeaderReader {
 public:
  HeaderReader(const Grid& grid, const Spelling& spelling)
      : grid_(grid), spelling_(spelling), schema_(schema_of(spelling.table())), synonyms_(spelling) {}

  Header read() {
    if (grid_.titles.empty()) {
      find_row();
    } else {
      header_.titles = grid_.titles;
    }
    matches_ = matches_of(header_.titles);
    has_outcome_ = std::count(header_.titles.begin(), header_.titles.end(), "outcome") > 0;
    if (schema_.name == "bom") match_nested_bill();
    if (schema_.find("open") != nullptr) match_quantities();
    choose_columns();
    find_unread();
    report_unread(grid_, schema_, synonyms_, header_);
    header_.is_complete = true;
    for (const ColumnSchema& column : schema_.columns) {
      if (!column.required || header_.find(column.name) != nullptr || (is_wide() && is_spread(column))) continue;
      if (!may_lack(column)) report_missing(column);
      header_.uses_defaults |= column.name != "site" || header_.find("customer") == nullptr;
    }
    if (schema_.name == "stock" && header_.is_complete && says_nothing_of_stock())
      report_missing(*schema_.find("on_hand"));
    if (schema_.name == "calendars" && header_.is_complete && may_hide_hours()) report_missing(*schema_.find("hours"));
    if (header_.is_complete) read_units_row();
    return std::move(header_);
  }

 private:
  using Matches = std::vector<Synonyms::Match>;

  bool is_wide() const { return !header_.periods.empty(); }
  /// Whether a wide table has this column in its titles or across its periods.
  bool is_spread(const ColumnSchema& column) const {
    return schema_.wide_column() != nullptr &&
           (&column == schema_.wide_column() || column.kind == ColumnSchema::period);
  }

  Matches matches_of(const std::vector<std::string>& titles) const {
    Matches matches;
    bool is_sap_document = false;
    for (const std::string& title : titles) {
      matches.push_back(synonyms_.find(title));
      is_sap_document |= is_one_of(key_of(title), "salesdocument|salesdoc|purchasingdocument|purchdoc");
    }
    // In SAP's documents the material is our item, and "Item" is the number of the line.
    if (is_sap_document && std::count(titles.begin(), titles.end(), "Material") > 0) {
      for (std::size_t at = 0; at < titles.size(); ++at) {
        if (titles[at] == "Item" && matches[at].rank >= 0) matches[at] = synonyms_.find("line");
      }
    }
    return matches;
  }

  /// Odoo and ERPNext export a bill with its lines. The plain titles are then the bill's own: its batch, unit and name.
  void match_nested_bill() {
    const auto is_nested = [&](const char* column) {
      return std::any_of(matches_.begin(), matches_.end(), [&](const Synonyms::Match& match) {
        return match.column == schema_.find(column) && match.rank == Synonyms::kNestedRank;
      });
    };
    header_.has_nested_lines = is_nested("component");
    const bool has_batch = is_nested("quantity");
    for (std::size_t at = 0; at < matches_.size() && header_.has_nested_lines; ++at) {
      Synonyms::Match& match = matches_[at];
      if (match.rank < 0) continue;
      if (match.column == schema_.find("unit")) match = {};
      if (match.column == schema_.find("quantity") && has_batch) match = synonyms_.find("per");
      if (is_one_of(key_of(header_.titles[at]), "reference|id|name")) match = synonyms_.find("recipe");
    }
  }

  /// An open or confirmed quantity that stands alone is the quantity. So is 입고수량, but beside one it is what has
  /// come.
  void match_quantities() {
    const auto find = [&](const char* column) {
      return std::find_if(matches_.begin(), matches_.end(), [&](const Synonyms::Match& match) {
        return match.column != nullptr && match.column->name == column && !match.is_vague;
      });
    };
    const auto received = std::find(header_.titles.begin(), header_.titles.end(), "입고수량");
    if (received != header_.titles.end() && matches_[received - header_.titles.begin()].rank > 0) {
      Synonyms::Match& match = matches_[received - header_.titles.begin()];
      const Synonyms::Match alone = std::exchange(match, synonyms_.find("delivered"));
      if (find("quantity") == matches_.end()) match = alone;
    }
    for (const char* column : {"open", "confirmed"}) {
      if (find("quantity") != matches_.end() || find(column) == matches_.end()) continue;
      find(column)->column = schema_.find("quantity");
      for (Synonyms::Match& match : matches_) {
        const bool is_counted = column == std::string_view("open") && match.column == schema_.find("delivered");
        if (is_counted || (match.is_vague && match.column == schema_.find("quantity"))) match = {};
      }
    }
  }

  /// The header is the row that names the most columns, the required ones above all.
  void find_row() {
    std::pair<std::size_t, std::size_t> best;
    std::size_t chosen = 0;
    for (std::size_t row = 0; row < std::min(grid_.rows(), kMostTitleRows); ++row) {
      std::set<const ColumnSchema*> named;
      for (const Synonyms::Match& match : matches_of(grid_.cells(row))) named.insert(match.column);
      named.erase(nullptr);
      const std::pair<std::size_t, std::size_t> score{
          std::count_if(named.begin(), named.end(), [](const ColumnSchema* column) { return column->required; }),
          named.size()};
      if (score > best) std::tie(best, chosen) = std::pair(score, row);
      // Data may look like titles (a site called Plant), so a header in our own words ends the search.
      if (score.first > 0 && grid_.cells(row).size() >= grid_.cells(std::min(row + 1, grid_.rows() - 1)).size() &&
          schema_.find(grid_.cell(row, 0)) != nullptr && chosen == row) {
        break;
      }
    }
    header_.titles = grid_.cells(chosen);
    header_.number = grid_.number_of(chosen);
    header_.first_row = chosen + 1;
    if (chosen == 0) return;
    header_.findings.push_back(
        {false, grid_.place(), grid_.number_of(0), "",
         fmt::format("what stands above the header in row {} is skipped as a title", header_.number),
         "If it is data, move it below the header."});
  }

  void choose_columns() {
    for (std::size_t at = 0; at < matches_.size(); ++at) {
      const ColumnSchema* column = matches_[at].column;
      if (column == nullptr || is_own_result(at)) continue;
      const bool may_repeat = column->kind == ColumnSchema::detail || column->name == "blocked";
      const auto rival = std::find_if(header_.columns.begin(), header_.columns.end(),
                                      [&](const Header::Column& known) { return known.schema == column; });
      if (rival == header_.columns.end() || (may_repeat && header_.columns.size() < kMostReadColumns)) {
        header_.columns.push_back({column, at});
      } else if (key_of(header_.titles[at]) == key_of(header_.titles[rival->at]) &&
                 matches_[at].rank == matches_[rival->at].rank) {
        report(true, at, "the header has this column twice", "Remove or rename one of them.");
      } else if (matches_[at].rank < matches_[rival->at].rank) {
        rival->at = at;
      }
    }
    find_periods();
    // One figure for a row can't be shared among its periods.
    std::erase_if(header_.columns, [&](const Header::Column& column) {
      return is_wide() && is_one_of(column.schema->name, "open|delivered|confirmed");
    });
    for (Header::Column& column : header_.columns) {
      const Synonyms::Match& match = matches_[column.at];
      apply_note(column, match.note);
      if (!match.is_vague) continue;
      report(false, column.at, "this column is read as " + column.schema->name,
             fmt::format("If that is wrong, set {} to the right title, or to none.", setting_for(*column.schema)));
    }
  }

  void find_periods() {
    const ColumnSchema* value = schema_.wide_column();
    if (value == nullptr) return;
    std::vector<Header::Column> periods;
    for (std::size_t at = 0; at < matches_.size(); ++at) {
      if (matches_[at].column == nullptr && looks_like_period(header_.titles[at])) periods.push_back({value, at});
    }
    const bool has_period =
        std::any_of(header_.columns.begin(), header_.columns.end(),
                    [](const Header::Column& column) { return column.schema->kind == ColumnSchema::period; });
    if (periods.empty() || has_period) return;
    if (header_.find(value->name) == nullptr) {
      header_.periods = std::move(periods);
    } else {
      report(true, periods.front().at, "the table has both a column for each period and the column " + value->name,
             fmt::format("Remove one or the other, or set {} to none.", setting_for(*value)));
    }
  }

  /// Applies the unit in a title, as in "Lead time (h)", or reports it where it can't be applied.
  void apply_note(Header::Column& column, std::string note) {
    if (column.schema->name == "time") note = std::string(without_per_unit(note));
    const ColumnSchema::Kind kind = column.schema->kind;
    if (kind == ColumnSchema::period && seconds_in(note) > 0) column.unit = note;
    if (!column.schema->holds_numbers() || is_currency(note) || is_count_word(note) || note.empty() ||
        is_one_of(note, "-|#|periods|period|optional|required|item|items|qty")) {
      return;
    }
    const bool is_time = kind == ColumnSchema::duration || kind == ColumnSchema::span;
    if ((is_time && seconds_in(note) > 0) || (kind == ColumnSchema::share && note == "%")) {
      column.unit = note;
    } else if (is_time) {
      report(true, column.at, "Troth can't count in " + in_quotes(note),
             "Give the values in periods, seconds, minutes, hours, days or weeks, and say so in the title.");
    } else {
      bool scales = is_one_of(key_of(note), "k|m|mio|tsd|keur|kusd|teur");
      for (const char* sign : {"000", "thousand", "million", "천", "만"})
        scales |= note.find(sign) != std::string::npos;
      report(scales, column.at, fmt::format("Troth does not convert from {}", in_quotes(note)),
             fmt::format("Give plain values ({}), and take the unit off the title.", column.schema->meaning));
    }
  }

  void read_units_row() {
    const std::size_t row = header_.first_row;
    if (row >= grid_.rows() || !grid_.titles.empty() || schema_.name == "settings") return;
    const auto note_at = [&](std::size_t at) {
      const std::string cell = folded(grid_.cell(row, at));
      const bool has_brackets = cell.size() > 1 && (cell.starts_with('(') || cell.starts_with('['));
      return has_brackets ? cell.substr(1, cell.size() - 2) : cell;
    };
    bool has_unit = false;
    for (const std::vector<Header::Column>* columns : {&header_.columns, &header_.periods}) {
      for (const Header::Column& column : *columns) {
        const std::string note = note_at(column.at);
        if (std::any_of(note.begin(), note.end(), is_digit)) return;
        if (column.schema->kind == ColumnSchema::text && !note.empty() && note != "-") return;
        has_unit |= column.schema->holds_numbers() && !note.empty();
      }
    }
    if (!has_unit) return;
    for (Header::Column& column : header_.columns) apply_note(column, note_at(column.at));
    for (Header::Column& column : header_.periods) apply_note(column, note_at(column.at));
    header_.findings.push_back({false, grid_.place(), grid_.number_of(header_.first_row++), "",
                                "this row is read as the columns' units", "If it is data, fill in its names."});
  }

  void find_unread() {
    std::vector<bool> is_read(matches_.size());
    for (const Header::Column& column : header_.columns) is_read[column.at] = true;
    for (const Header::Column& column : header_.periods) is_read[column.at] = true;
    for (std::size_t at = 0; at < matches_.size(); ++at) {
      if (!is_read[at] && !header_.titles[at].empty() && !is_own_result(at)) header_.unread.push_back(at);
    }
  }

  bool is_own_result(std::size_t at) const {
    return has_outcome_ && is_one_of(key_of(header_.titles[at]), kOwnResults);
  }

  /// Orders may lack their due dates, unless a column that is not read could be holding them.
  bool may_lack(const ColumnSchema& column) const {
    const std::string_view mapped = spelling_.title_of(column.name);
    if (!column.has_default || column.name == "period" || !mapped.empty())
      return column.has_default && mapped == "none";
    if (column.name != "due") return true;
    const std::size_t end = std::min(grid_.rows(), header_.first_row + kMostTitleRows);
    return std::none_of(header_.unread.begin(), header_.unread.end(), [&](std::size_t at) {
      for (std::size_t row = header_.first_row; row < end; ++row) {
        if (!grid_.cell(row, at).empty() && looks_like_period(grid_.cell(row, at))) return true;
      }
      return false;
    });
  }

  bool says_nothing_of_stock() const {
    return header_.find("on_hand") == nullptr && header_.find("holding_cost") == nullptr &&
           header_.find("safety_stock") == nullptr && grid_.rows() > header_.first_row;
  }

  /// Without hours a day is open throughout, which a list of holidays, or of shifts under other titles, does not mean.
  bool may_hide_hours() const {
    return header_.find("hours") == nullptr && header_.find("opens") == nullptr && !header_.unread.empty() &&
           spelling_.title_of("hours") != "none";
  }

  void report_missing(const ColumnSchema& column) {
    header_.is_complete = false;
    const std::string_view mapped = spelling_.title_of(column.name);
    header_.findings.push_back(
        {true, grid_.place(), header_.number, column.name,
         mapped.empty() || mapped == "none" ? "this column is missing"
                                            : "this column is missing, as no title is " + in_quotes(mapped),
         fmt::format("Add it to the header ({}), or set {} to its title.", column.meaning, setting_for(column))});
  }

  std::string setting_for(const ColumnSchema& column) const {
    return "column." + spelling_.table() + "." + column.name;
  }

  void report(bool is_error, std::size_t at, std::string message, std::string mend) {
    header_.findings.push_back(
        {is_error, grid_.place(), header_.number, header_.titles[at], std::move(message), std::move(mend)});
  }

  const Grid& grid_;
  const Spelling& spelling_;
  const TableSchema& schema_;
  Synonyms synonyms_;
  Matches matches_;
  Header header_;
  bool has_outcome_ = false;
};

}  // namespace

const Header::Column* Header::find(std::string_view name) const {
  const auto found =
      std::find_if(columns.begin(), columns.end(), [&](const Column& column) { return column.schema->name == name; });
  return found == columns.end() ? nullptr : &*found;
}

Header find_header(const Grid& grid, const Spelling& spelling) {
  return grid.rows() == 0 ? Header() : HeaderReader(grid, spelling).read();
}

}  // namespace troth::io
