#include "io/tables/qualifiers.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <array>

#include "io/text/values.hpp"
#include "model/names.hpp"

namespace troth::io {
namespace {

/// Words, as `key_of` gives them, and why a row that has one is skipped; blank where it counts.
struct StatusWords {
  std::string_view verdict;
  std::string_view words;
};

constexpr std::array kOrderStatuses = std::to_array<StatusWords>({
    {"cancelled",
     "cancelled|canceled|cancel|cancelledorder|deleted|void|voided|rejected|lost|storniert|gelöscht|annulé|취소|취소됨|"
     "주문취소|발주취소|삭제"},
    {"closed",
     "closed|close|completed|complete|done|finished|delivered|fullydelivered|completelydelivered|shipped|fullyshipped|"
     "received|fullyreceived|fulfilled|tobill|pendingbilling|teco|clsd|erledigt|abgeschlossen|완료|마감|종결|종료|"
     "출고완료|"
     "납품완료|입고완료|배송완료"},
    {"draft", "draft|quotation|quotationsent|quote|rfq|rfqsent|requestforquotation|견적|초안|임시저장"},
    {"return", "return|returned|returnissued|refunded|반품"},
    {"",
     "open|new|active|confirmed|approved|released|submitted|ordered|sale|salesorder|purchase|purchaseorder|locked|"
     "pending|onhold|hold|overdue|late|ready|waiting|planned|scheduled|inprogress|inprocess|processing|intransit|"
     "todeliver|todeliverandbill|toreceive|toreceiveandbill|notdelivered|notreceived|notstarted|notyetprocessed|"
     "unfulfilled|pendingfulfillment|pendingreceipt|backorder|backordered|offen|진행|진행중|확정|승인|접수|대기|미납|"
     "미출고|"
     "미입고|미결|수주|발주|부분출고|부분입고|부분납품"},
});

constexpr std::array kLineTypes = std::to_array<StatusWords>({
    {"return", "re|zre|ren|return|returns|returnorder|rma|cr|g2|creditmemo|creditnote|retoure|반품"},
    {"service", "service|services|tad|freight|charge|chargeitem|glaccount|서비스|용역"},
    {"section", "section|linesection|note|linenote|comment|text|tatx"},
    {"draft", "qt|quotation|quote|견적"},
});

constexpr std::array kStockStatuses = std::to_array<StatusWords>({
    {"blocked",
     "blocked|block|blockedstock|hold|onhold|held|restricted|restricteduse|damaged|defective|rejected|scrap|scrapped|"
     "unavailable|notavailable|gesperrt|보류|불량|폐기|차단|사용불가"},
    {"in inspection",
     "inspection|ininspection|qualityinspection|inqualityinspection|qi|qc|qchold|quarantine|quarantined|검사|검사중|"
     "검사대기|격리"},
    {"expired", "expired|만료|기한만료"},
    {"",
     "ok|good|available|unrestricted|unrestricteduse|released|approved|accepted|passed|active|free|normal|usable|"
     "sellable|instock|lowstock|outofstock|onhand|reserved|allocated|frei|정상|양품|가용|합격|사용가능"},
});

std::optional<std::string_view> look_up(std::span<const StatusWords> lists, std::string_view key) {
  for (const StatusWords& list : lists) {
    if (is_one_of(key, list.words)) return list.verdict;
  }
  return {};
}

bool is_marked(std::string_view text) {
  const std::string key = key_of(text);
  return !key.empty() && plain_number(text) != 0.0 && !is_one_of(key, "no|n|false|nein|falsch|non|아니오|아니요");
}

/// A plain number, exactly; empty for any other text, which the table's reader then reports.
std::optional<Scaled> signed_number(std::string_view text) {
  constexpr double kLargest = 1e15;
  if (std::abs(plain_number(text).value_or(2 * kLargest)) > kLargest) return {};
  return text.starts_with('-') ? -parse_scaled(text.substr(1), kLargest) : parse_scaled(text, kLargest);
}

std::string decimal_text(Scaled value) {
  std::string text =
      fmt::format("{}.{:012}", static_cast<std::int64_t>(value / kScale), static_cast<std::int64_t>(value % kScale));
  text.erase(text.find_last_not_of('0') + 1);
  if (text.ends_with('.')) text.pop_back();
  return text;
}

}  // namespace

Qualifiers::Qualifiers(const Grid& grid, const Header& header, const Spelling& spelling, CellNormaliser& cells)
    : grid_(grid),
      header_(header),
      cells_(cells),
      table_(spelling.table()),
      is_stock_(table_ == "stock"),
      open_(header.find("open")),
      delivered_(header.find("delivered")),
      confirmed_(header.find("confirmed")) {
  for (const Header::Column& column : header.columns) {
    if (is_one_of(column.schema->name, "status|type|cancelled|closed|return")) markers_.push_back({&column});
    if (column.schema->name == "blocked") blocked_.push_back(&column);
    if (column.schema->name != "on_hand") continue;
    const std::string key = key_of(header.titles[column.at]);
    includes_blocked_ =
        !key.starts_with("unrestricted") && !key.starts_with("available") && !is_one_of(key, "labst|가용재고");
  }
}

std::string_view Qualifiers::apply(std::size_t row, bool continues, std::string& quantity) {
  std::string_view verdict;
  for (Marker& marker : markers_) {
    const std::string_view own = verdict_of(marker, row);
    const bool is_of_line =
        own == "section" || own == "service" || header_.titles[marker.column->at].find('/') != std::string::npos;
    if (!continues) marker.above = is_of_line ? "" : own;
    if (verdict.empty()) verdict = grid_.cell(row, marker.column->at).empty() ? marker.above : own;
  }
  if (verdict.empty() && is_stock_) return take_off_blocked(row, quantity);
  if (verdict.empty()) verdict = reduce_to_open(row, quantity);
  if (!verdict.empty() && !(is_stock_ && quantity.starts_with('-'))) quantity = "0";
  return verdict;
}

std::string_view Qualifiers::verdict_of(Marker& marker, std::size_t row) const {
  const std::string_view text = grid_.cell(row, marker.column->at);
  if (text.empty()) return {};
  const auto [known, is_new] = marker.verdicts.try_emplace(text);
  if (!is_new) return known->second;
  const std::string& column = marker.column->schema->name;
  const std::string key = key_of(text);
  if (column == "type") return known->second = look_up(kLineTypes, key).value_or("");
  if (column != "status") return known->second = is_marked(text) ? std::string_view(column) : "";
  const std::optional<std::string_view> verdict =
      is_stock_ ? look_up(kStockStatuses, key) : look_up(kOrderStatuses, key);
  if (verdict || key.empty() || (!is_stock_ && key.starts_with("part"))) return known->second = verdict.value_or("");
  if (marker.unknown.empty()) std::tie(marker.unknown, marker.unknown_row) = std::pair(text, grid_.number_of(row));
  return known->second = is_stock_ ? "unknown status" : "";
}

std::string_view Qualifiers::reduce_to_open(std::size_t row, std::string& quantity) {
  const bool is_alone = open_ == nullptr && delivered_ == nullptr && confirmed_ == nullptr;
  if (is_alone && !quantity.empty() && quantity[0] >= '1') return {};
  const std::optional<Scaled> ordered = signed_number(quantity);
  std::array<std::optional<Scaled>, 3> amounts;
  const std::array columns{open_, delivered_, confirmed_};
  for (std::size_t n = 0; n < columns.size(); ++n) {
    if (columns[n] == nullptr) continue;
    cells_.normalise(row, *columns[n], cell_);
    amounts[n] = signed_number(cell_);
    if (amounts[n] || cell_.empty()) continue;
    quantity = cell_;
    return {};
  }
  const auto [open, delivered, confirmed] = amounts;
  if (ordered.value_or(0) < 0) return "return";
  if (!open && !confirmed && !ordered) return {};
  const Scaled whole = confirmed.value_or(ordered.value_or(0));
  const Scaled left =
      open ? std::min(*open, confirmed.value_or(*open)) : whole - std::max<Scaled>(delivered.value_or(0), 0);
  if (left <= 0) return ordered == 0 ? "zero" : confirmed == 0 ? "not confirmed" : "closed";
  if (left != ordered) quantity = decimal_text(left);
  return {};
}

std::string_view Qualifiers::take_off_blocked(std::size_t row, std::string& quantity) {
  if (blocked_.empty()) return {};
  const Scaled on_hand = signed_number(quantity).value_or(0);
  Scaled blocked = 0;
  for (const Header::Column* column : blocked_) {
    cells_.normalise(row, *column, cell_);
    const std::optional<Scaled> amount = signed_number(cell_);
    if (!amount && is_marked(cell_)) blocked += on_hand;
    if (amount && includes_blocked_) blocked += std::max<Scaled>(*amount, 0);
  }
  if (on_hand <= 0 || blocked == 0) return {};
  quantity = decimal_text(std::max<Scaled>(on_hand - blocked, 0));
  return blocked < on_hand ? "the part that is blocked or in inspection" : "blocked";
}

void Qualifiers::report(std::vector<Finding>& findings) const {
  for (const Marker& marker : markers_) {
    if (marker.unknown.empty()) continue;
    findings.push_back({false, grid_.place(), marker.unknown_row, header_.titles[marker.column->at],
                        fmt::format("the status {} is not known, so such rows {}", in_quotes(marker.unknown),
                                    is_stock_ ? "are left out" : "count as open"),
                        fmt::format("Write {}, or set column.{}.status to none.",
                                    is_stock_ ? "available or blocked" : "open, closed or cancelled", table_),
                        Finding::Kind::doubt});
  }
}

}  // namespace troth::io
