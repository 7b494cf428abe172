#include "io/tables/cells.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <utility>

#include "io/text/days.hpp"
#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

bool is_plain_period(std::string_view text) {
  return text.empty() || is_digits(text) || (text.size() == 10 && text[4] == '-' && text[7] == '-');
}

bool is_time(const Header::Column& column) {
  return column.schema->kind == ColumnSchema::duration || column.schema->kind == ColumnSchema::span;
}

/// What ERPs write for no date: 00.00.0000, 9999-12-31, 1900-01-01 and their like.
bool is_no_date(std::string_view text) {
  if (text.size() < 8) return false;
  if (text.find_first_not_of("0.-/: ") == std::string_view::npos) return true;
  const std::string_view day = text.substr(0, text.find_first_of(" T"));
  if (day.size() < 8 || day.starts_with("20")) return day.size() == 10 && day.ends_with("9999");
  const auto is_year = [](std::string_view year) { return is_one_of(year, "9999|4712|2999|1900|1899|1753|0001"); };
  return is_year(day.substr(0, 4)) || (!is_digits(day) && is_year(day.substr(day.size() - 4)));
}

/// 1.23457E+12: what a spreadsheet leaves of a long code.
bool is_rounded_code(std::string_view text) {
  return text.size() >= 8 && is_digit(text[0]) && (text[1] == '.' || text[1] == ',') &&
         text.substr(text.size() - 4, 2) == "E+" && is_digits(text.substr(2, text.size() - 6));
}

}  // namespace

DateColumn::DateColumn(Finding place, const Spelling& spelling, std::vector<Finding>& findings)
    : place_(std::move(place)),
      findings_(findings),
      setting_(spelling.setting("date_order")),
      orders_(date_orders(setting_)) {}

void DateColumn::observe(std::string_view text, bool is_stored_date) {
  has_stored_date_ |= is_stored_date && text.size() >= 10;
  if (is_plain_period(text) || !known_.try_emplace(text).second || !setting_.empty()) return;
  if (const std::optional<SpeltDate> date = spelt_date(text)) orders_ &= date->orders();
}

bool DateColumn::is_in_doubt() const {
  return setting_.empty() && std::any_of(known_.begin(), known_.end(), [&](const auto& known) {
           const std::optional<SpeltDate> date = spelt_date(known.first);
           return date && !date->day_under(orders_);
         });
}

void DateColumn::compare(std::string_view text) {
  // Only a date with its year in full: 25.1.3 may as well be a version.
  if (text.size() < 8 || !is_digit(text[0]) || text.find("20", 4) > 6 || is_plain_period(text)) return;
  if (const std::optional<SpeltDate> date = spelt_date(text)) orders_ &= date->orders();
}

std::string DateColumn::normalise(std::string_view text, std::size_t row) {
  if (is_plain_period(text)) return {};
  const auto known = known_.find(text);
  if (known != known_.end() && !known->second.empty()) return known->second;
  const std::optional<SpeltDate> date = spelt_date(text);
  if (!date) return {};
  const bool is_fixed = date->orders() == kAnyDateOrder && date->day_under(kAnyDateOrder);
  const std::optional<Day> day = date->day_under(is_fixed ? kAnyDateOrder : orders_);
  if (!day) {
    const std::string shown = in_quotes(text);
    report(true, row,
           !setting_.empty() ? fmt::format("{} is not a date under date_order = {}", shown, setting_)
           : orders_ == 0
               ? fmt::format("some dates here have the day first and some the month, so {} is in doubt", shown)
               : fmt::format("no date here shows whether {} has the day, the month or the year first", shown),
           "Set date_order to dmy, mdy or ymd, or write dates like 2027-03-05.");
    return {};
  }
  if (date->has_zone) {
    report(false, row, "time zones are not read, so the date and time count as they are written",
           "Write them in the plan's own time.");
  } else if (has_stored_date_ && !is_fixed) {
    report(false, row, "this date is text while others are date cells, whose day and month may have been swapped",
           "Check the column's date cells.");
  }
  if (known != known_.end()) known->second = date->iso(*day);
  return date->iso(*day);
}

void DateColumn::report(bool is_error, std::size_t row, std::string message, std::string mend) {
  if (std::exchange(reported_[is_error ? 1 : 0], true)) return;
  findings_.push_back({is_error, place_.file, row, place_.column, std::move(message), std::move(mend)});
}

CellNormaliser::CellNormaliser(const Grid& grid, const Header& header, std::span<const std::uint32_t> rows,
                               const Spelling& spelling, std::vector<Finding>& findings)
    : grid_(grid),
      header_(header),
      rows_(rows),
      findings_(findings),
      decimal_mark_(spelling.setting("decimal_mark")),
      states_(header.titles.size()) {
  for (const Header::Column& column : header.columns) {
    const bool lists_days = column.schema->kind == ColumnSchema::days;
    if (column.schema->kind != ColumnSchema::period && !lists_days) continue;
    DateColumn& dates = states_[column.at].dates.emplace(
        Finding{.file = grid.place(), .column = header.titles[column.at]}, spelling, findings);
    for (const std::size_t row : rows) {
      const std::string_view text = grid.cell(row, column.at);
      const bool is_stored = grid.has(row, column.at, Grid::stored_number);
      if (lists_days) {
        for (const std::string_view date : dates_in(text)) dates.observe(date, is_stored);
      } else if (!is_no_date(text)) {
        dates.observe(text, is_stored);
      }
    }
    if (!dates.is_in_doubt()) continue;
    std::vector<std::size_t> others = header.unread;
    for (const Header::Column& other : header.columns) {
      if (other.schema->kind == ColumnSchema::period && other.at != column.at) others.push_back(other.at);
    }
    for (const std::size_t at : others) {
      for (const std::size_t row : rows) dates.compare(grid.cell(row, at));
    }
  }
}

void CellNormaliser::normalise(std::size_t row, const Header::Column& column, std::string& out) {
  out = grid_.cell(row, column.at);
  if (out.empty()) return;
  const ColumnSchema::Kind kind = column.schema->kind;
  if (kind == ColumnSchema::days) return normalise_days(row, column, out);
  if (std::optional<DateColumn>& dates = states_[column.at].dates) {
    const bool may_lack_date =
        column.schema->has_default || is_one_of(column.schema->name, "expires|valid_from|valid_to");
    if (may_lack_date && is_no_date(out)) return out.clear();
    if (std::string date = dates->normalise(out, grid_.number_of(row)); !date.empty()) {
      out = std::move(date);
    } else if (!is_plain_period(out)) {
      normalise_number(row, column, out);
    }
    if (!column.unit.empty() && is_digits(out) && out.size() < 5) out = column.unit + " " + out;
  } else if (column.schema->holds_numbers()) {
    // A quantity that is merged over several rows belongs to the first alone.
    if (kind == ColumnSchema::amount && grid_.has(row, column.at, Grid::merged) &&
        !is_one_of(column.schema->name, "limit|min_lot|lot_multiple|count|safety_stock")) {
      return out.clear();
    }
    const bool is_stored = grid_.has(row, column.at, Grid::stored_number);
    if (!is_digits(out) && !is_stored) normalise_number(row, column, out);
    // A workbook stores the cell that it shows as 80% as 0.8.
    if (kind == ColumnSchema::share && is_stored && plain_number(out).value_or(2) <= 1) return;
    if (!column.unit.empty() && plain_number(out)) out += " " + column.unit;
  } else if (is_rounded_code(out)) {
    report(false, row, column, in_quotes(out) + " looks like a long code that a spreadsheet has rounded",
           "Export the file again, with the column as text.");
  }
}

void CellNormaliser::normalise_days(std::size_t row, const Header::Column& column, std::string& out) {
  std::optional<DateColumn>& dates = states_[column.at].dates;
  const std::string_view text = grid_.cell(row, column.at);
  const std::vector<std::string_view> parts = dates_in(text);
  for (auto part = parts.rbegin(); dates && part != parts.rend(); ++part) {
    const std::string date = dates->normalise(*part, grid_.number_of(row));
    if (!date.empty()) out.replace(part->data() - text.data(), part->size(), date);
  }
}

void CellNormaliser::normalise_number(std::size_t row, const Header::Column& column, std::string& out) {
  // Accounting formats show zero as a dash. Where blank differs from zero, a dash could be either.
  const bool is_dash = out == "-" || out == "–" || out == "—";
  if (is_dash &&
      is_one_of(column.schema->name,
                "on_hand|quantity|open|delivered|confirmed|blocked|holding_cost|unit_cost|setup_cost|fixed_cost|"
                "safety_stock|min_lot|lot_multiple|setup_time"))
    out = "0";
  const std::optional<SpeltNumber> number = spelt_number(out);
  if (!number || !allows_unit(row, column, *number)) return;
  const bool has_comma = number->is_ambiguous() ? has_decimal_comma(row, column, *number) : number->shows_comma();
  const std::string& plain = has_comma ? number->with_comma : number->with_point;
  const std::size_t unit = out.find_first_not_of("0123456789., ");
  if (column.schema->kind == ColumnSchema::share) {
    out = plain + number->after;
  } else if (!is_time(column) || number->after.empty()) {
    out = plain;
  } else if (!out.starts_with(plain) && out.substr(0, unit).find_first_of(".,") != std::string::npos &&
             unit != std::string::npos && out[unit] != ':') {
    out = plain + out.substr(unit);
  }
}

bool CellNormaliser::allows_unit(std::size_t row, const Header::Column& column, const SpeltNumber& number) {
  if (number.before.empty() && (number.after.empty() || is_time(column))) return true;
  if (!number.before.empty() && !number.after.empty()) return false;
  if (column.schema->kind == ColumnSchema::share) return number.after == "%";
  if (column.schema->kind == ColumnSchema::amount) return is_count_word(number.after);
  const std::string word = number.before + number.after;
  if (column.schema->kind != ColumnSchema::money || !is_currency(word)) return false;
  std::string& currency = states_[column.at].currency;
  if (currency.empty()) currency = word;
  if (currency != word) {
    report(true, row, column, fmt::format("the column has amounts in both {} and {}", currency, word),
           "Give every cost in one currency.");
  }
  return true;
}

bool CellNormaliser::has_decimal_comma(std::size_t row, const Header::Column& column, const SpeltNumber& number) {
  find_marks();
  const std::string_view text = grid_.cell(row, column.at);
  const unsigned shown = states_[column.at].marks != 0 ? states_[column.at].marks : file_marks_.value_or(0);
  const unsigned set = decimal_mark_.empty() ? 0 : decimal_mark_ == "," ? comma : point;
  const bool is_plain_format = grid_.format == Grid::commas || grid_.format == Grid::json;
  if (is_plain_format && number.with_point.find('.') != std::string::npos) {  // 1.234
    if ((shown & comma) == 0 || set == point) return false;
    if (set == comma) return true;
  } else if (set != 0 && (shown == 0 || (shown & set) != 0)) {
    return set == comma;
  } else if (set == 0 && (shown == point || shown == comma)) {
    return shown == comma;
  } else if (is_plain_format && shown == 0) {
    report(false, row, column, fmt::format("{} is read as {}", in_quotes(text), number.with_point),
           "If the comma marks decimals, set decimal_mark to comma.");
    return false;
  }
  report(true, row, column, fmt::format("{} may be {} or {}", in_quotes(text), number.with_point, number.with_comma),
         set == 0 ? "Set decimal_mark to point or comma."
                  : "The file's other numbers disagree with the setting decimal_mark; decimal_mark.TABLE sets it for "
                    "one table.");
  return false;
}

void CellNormaliser::find_marks() {
  if (file_marks_) return;
  unsigned all = 0;
  for (const std::vector<Header::Column>* columns : {&header_.columns, &header_.periods}) {
    for (const Header::Column& column : *columns) {
      if (!column.schema->holds_numbers()) continue;
      for (const std::size_t row : rows_) {
        const std::string_view text = grid_.cell(row, column.at);
        if (text.find_first_of(".,") == std::string_view::npos || grid_.has(row, column.at, Grid::stored_number))
          continue;
        const std::optional<SpeltNumber> number = spelt_number(text);
        if (number)
          states_[column.at].marks |= (number->shows_point() ? point : 0) | (number->shows_comma() ? comma : 0);
      }
      all |= states_[column.at].marks;
    }
  }
  file_marks_ = all != 0 ? all : marks_of_unread_columns();
}

/// Only what is plainly an amount counts, such as 12.000,00 or 4,50: another column may hold any kind of text.
unsigned CellNormaliser::marks_of_unread_columns() const {
  unsigned marks = 0;
  for (const std::size_t at : header_.unread) {
    for (const std::size_t row : rows_) {
      const std::string_view text = grid_.cell(row, at);
      const std::size_t last = text.find_last_of(".,");
      if (last == std::string_view::npos || grid_.has(row, at, Grid::stored_number)) continue;
      const bool has_cents = std::min(text.find_first_not_of("0123456789", last + 1), text.size()) == last + 3;
      const bool has_both = text.find('.') != std::string_view::npos && text.find(',') != std::string_view::npos;
      const std::optional<SpeltNumber> number = has_cents || has_both ? spelt_number(text) : std::nullopt;
      const std::string word = number ? number->before + number->after : "";
      if (!number || (!word.empty() && !is_currency(word))) continue;
      // Among semicolons, 15.03 is as likely a day as an amount.
      marks |= number->shows_comma() ? comma : number->shows_point() && (has_both || text.size() != 5) ? point : 0;
    }
  }
  return marks;
}

void CellNormaliser::report(bool is_error, std::size_t row, const Header::Column& column, std::string message,
                            std::string mend) {
  if (std::exchange(states_[column.at].reported[is_error ? 1 : 0], true)) return;
  findings_.push_back(
      {is_error, grid_.place(), grid_.number_of(row), header_.titles[column.at], std::move(message), std::move(mend)});
}

}  // namespace troth::io
