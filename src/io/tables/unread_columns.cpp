#include "io/tables/unread_columns.hpp"

#include <fmt/core.h>

#include <algorithm>

#include "io/text/text.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

constexpr std::size_t kMostDoubts = 8;
constexpr std::size_t kMostTitlesListed = 12;

/// Whether the text holds any of a list like "cancel|delet".
bool holds_any(std::string_view text, std::string_view parts) {
  while (!parts.empty()) {
    const std::string_view part = parts.substr(0, parts.find('|'));
    if (text.find(part) != std::string_view::npos) return true;
    parts.remove_prefix(std::min(part.size() + 1, parts.size()));
  }
  return false;
}

/// What the column may say about its row; empty for a harmless one.
std::string_view suspected_meaning(const std::string& title) {
  const std::string key = key_of(title);
  if (holds_any(key, "expir|유효기|유통기")) return "say that stock has expired";
  if (holds_any(key, "price|cost|value|amount|weight|date|bill|invoic|payment|단가|금액|일자")) return {};
  if (holds_any(key, "availab|가용")) return "leave out what is blocked, or what is reserved for these same orders";
  if (holds_any(key,
                "status|cancel|delet|reject|closed|block|quarantin|inspect|damage|active|isdefault|상태|취소|보류") ||
      key == "state") {
    return "say which rows count";
  }
  if (holds_any(key,
                "received|delivered|shipped|issued|picked|open|pending|remain|outstanding|confirm|return|scrap|"
                "backorder|입고|출고|잔량|미납")) {
    return "say how much still counts";
  }
  const bool is_unit = holds_any(key, "uom|unitofm|conversion|단위") || key.ends_with("unit");
  return is_unit && !key.ends_with("businessunit") ? "give the quantity's unit" : "";
}

/// The same for the tables that say what can be made.
std::string_view suspected_term(std::string_view table, const std::string& title) {
  const std::string key = key_of(title);
  if (table == "production" && holds_any(key, "scrap|ausschuss|불량|손실")) return "lower the yield";
  if (table == "resources" && holds_any(key, "efficien|utili|oee|capacity|hours|가동률|효율|능력"))
    return "say how much time the resource gives";
  if (table == "routings" && holds_any(key, "batch|basequantity|baseqty|bmsch|기준수량"))
    return "say how many units the time is for";
  return table == "bom" && holds_any(key, "validfrom|validto|effective") ? "say when the row counts" : "";
}

}  // namespace

void report_unread(const Grid& grid, const TableSchema& schema, const Synonyms& synonyms, Header& header) {
  const Header::Column* quantity = header.find(schema.name == "stock" ? "on_hand" : "quantity");
  std::vector<std::string> titles;
  std::size_t doubts = 0;
  std::size_t others = 0;
  for (const std::size_t at : header.unread) {
    const std::string& title = header.titles[at];
    std::string meaning(suspected_term(schema.name, title));
    if (meaning.empty() && quantity != nullptr && !suspected_meaning(title).empty())
      meaning =
          fmt::format("{}; {} is read without it", suspected_meaning(title), in_quotes(header.titles[quantity->at]));
    if (!meaning.empty() && doubts < kMostDoubts) {
      ++doubts;
      header.findings.push_back({false, grid.place(), header.number, title,
                                 "this column is not read, but may " + meaning,
                                 "If it matters, name it in a setting column.TABLE.COLUMN, or export only what counts.",
                                 Finding::Kind::doubt});
    } else if (++others <= kMostTitlesListed) {
      const ColumnSchema* rival = synonyms.find(title).column;
      const Header::Column* chosen = rival == nullptr ? nullptr : header.find(rival->name);
      const std::string close = rival == nullptr ? synonyms.nearest(title) : "";
      titles.push_back(in_quotes(title));
      if (chosen != nullptr)
        titles.back() += fmt::format(" ({} is {})", rival->name, in_quotes(header.titles[chosen->at]));
      if (!close.empty() && header.find(close) == nullptr) titles.back() += fmt::format(" (did you mean {}?)", close);
    }
  }
  if (titles.empty()) return;
  std::string list;
  for (const std::string& title : titles) list += (list.empty() ? "" : ", ") + title;
  if (others > titles.size()) list += fmt::format(" and {} more", others - titles.size());
  header.findings.push_back({false, grid.place(), header.number, "",
                             fmt::format("{} not read: {}", others == 1 ? "this column is" : "these columns are", list),
                             "The setting column.TABLE.COLUMN maps a title."});
}

}  // namespace troth::io
