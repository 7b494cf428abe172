#include "io/chain/chain_draft.hpp"

#include <fmt/core.h>

namespace troth::io {

const Table& ChainDraft::table(const std::string& name) {
  const auto found = tables_.find(name);
  return found != tables_.end() ? found->second : absent_.try_emplace(name, Table(name + ".csv", {})).first->second;
}

std::int32_t ChainDraft::declare(Rows& rows, std::string_view column, std::string_view name, Names& names) {
  if (name.empty()) return kNone;
  if (const std::int32_t id = names.find(name); id != kNone) return id;
  const std::string_view what = &names == &data.site_names ? "site" : "item";
  // Names are exact, but those that differ only in case, form or leading zeros are seldom meant to be two.
  std::string likeness = folded(name);
  if (likeness.ends_with('.')) likeness.pop_back();
  likeness.replace(0, likeness.find_first_not_of('0'), std::string(what) + ":");
  const auto [twin, is_new] = likenesses_.try_emplace(likeness, names.add(name));
  if (!is_new) {
    findings.push_back(rows.warning(
        column, fmt::format("{} and {} are read as two {}s", in_quotes(name), in_quotes(names[twin->second]), what),
        "Spell them alike if they are one."));
  }
  return names.size() - 1;
}

SiteId ChainDraft::site(Rows& rows, std::string_view column) {
  if (lists_sites) return rows.known(column, data.site_names, "site");
  const std::string_view name = rows.text(column);
  if (const SiteId id = data.site_names.find(name); id != kNone) return id;
  return declare(rows, column, spelt_site(earlier != nullptr ? earlier->site_names : data.site_names, name),
                 data.site_names);
}

ItemId ChainDraft::item(Rows& rows, std::string_view column) {
  if (data.lists_items) return rows.known(column, data.item_names, "item");
  const std::string_view name = rows.text(column);
  if (const ItemId id = data.item_names.find(name); id != kNone) return id;
  return declare(rows, column, spelt_item(earlier != nullptr ? earlier->item_names : data.item_names, name),
                 data.item_names);
}

CalendarId ChainDraft::calendar(Rows& rows) const {
  const std::string_view name = rows.text("calendar");
  const CalendarId id = name.empty() ? kNone : calendar_names.find(name);
  if (id != kNone || name.empty()) return id;
  constexpr std::int32_t kMostCompared = 100;  // as every row may name an unknown one
  const std::string close = calendar_names.size() <= kMostCompared ? nearest_name(name, calendar_names.all()) : "";
  rows.error("calendar", "unknown calendar " + in_quotes(name),
             close.empty() ? "Give its days and hours in the table calendars, or leave the cell blank for always open."
                           : "Did you mean " + in_quotes(close) + "?");
  return kNone;
}

SiteId ChainDraft::site_or_only(Rows& rows) {
  if (!rows.text("site").empty()) return site(rows, "site");
  if (only_site() == kNone) report_no_site(rows);
  return only_site();
}

SiteId ChainDraft::only_site() {
  if (only_site_) return *only_site_;
  Names named = data.site_names;
  const Names& known = earlier != nullptr ? earlier->site_names : data.site_names;
  for (const auto& [name, own] : tables_) {
    for (std::size_t at = 0; at < own.header().size() && !lists_sites; ++at) {
      if (!is_one_of(own.header()[at], "site|from|to")) continue;
      for (std::size_t row = 0; row < own.rows() && named.size() < 2; ++row) {
        if (!own.cell(row, at).empty()) named.add(spelt_site(known, own.cell(row, at)));
      }
    }
  }
  // An extract without sites says nothing of which of a book's several it means.
  if (named.size() == 0 && known.size() < 2) named.add(known.size() == 1 ? std::string_view(known[0]) : kUnnamedSite);
  only_site_ = named.size() == 1 ? data.site_names.add(named[0]) : kNone;
  return *only_site_;
}

void report_no_site(Rows& rows) {
  rows.error("site", "no site is given, and the tables have several",
             "Fill it in, or set column.TABLE.site to the title of its column.");
}

}  // namespace troth::io
