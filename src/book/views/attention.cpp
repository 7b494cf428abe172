#include "book/views/attention.hpp"

#include "book/updates/table_draft.hpp"
#include "book/views/listing.hpp"
#include "book/views/table_json.hpp"
#include "io/chain/settings.hpp"

namespace troth::book {
namespace {

struct OverdueReceipt {
  std::optional<Minute> due;  // empty where it has no date
  std::size_t row = 0;
  const char* status = "";
};

/// One that was due before the start is `left_out` of the plan, or `put_off` by the setting overdue_receipts. One whose
/// time has passed since the last count is taken to have come, but is `unconfirmed`.
std::vector<OverdueReceipt> overdue_receipts(const State& state, const io::Table& table) {
  const Supply& supply = state.supply();
  const Calendar& calendar = state.chain().calendar();
  const std::size_t period = table.column("period");
  const std::size_t quantity = table.column("quantity");
  std::vector<OverdueReceipt> found;
  if (std::max(period, quantity) == table.header().size()) return found;
  for (std::size_t row = 0; row < table.rows(); ++row) {
    if (table.cell(row, quantity) == "0") continue;
    const std::string cell(table.cell(row, period));
    const std::optional<io::PeriodRange> range = periods_in(cell, calendar);
    if (!range) {
      found.push_back({std::nullopt, row, "left_out"});
    } else if (range->last < 1) {
      found.push_back({calendar.end_of(std::max(range->last, -io::kMostPeriods)), row,
                       io::overdue_receipts(state.chain().settings) > 0 ? "put_off" : "left_out"});
    } else if (range->last <= calendar.periods) {
      const Minute due = io::minute_in(cell, calendar).value_or(calendar.end_of(range->last));
      if (supply.origin() + due > supply.counted_at && supply.origin() + due <= state.now())
        found.push_back({due, row, "unconfirmed"});
    }
  }
  std::stable_sort(found.begin(), found.end(), [](const auto& a, const auto& b) { return a.due < b.due; });
  return found;
}

}  // namespace

void write_attention(io::JsonWriter& json, const State& state, std::size_t most) {
  constexpr std::array kConcerns{"late", "slipped", "overdue"};
  const Concerns concerns(state);
  std::array<std::int64_t, kConcerns.size()> counts{};
  for (const RecordPtr& record : state.records()) {
    for (std::size_t n = 0; n < counts.size(); ++n) counts[n] += concerns.has(*record, OrderQuery::Concern(n)) ? 1 : 0;
  }
  json.begin_object();
  for (std::size_t n = 0; n < counts.size(); ++n) json.key(kConcerns[n]).integer(counts[n]);

  const io::Table none;
  const io::Table& table = state.supply().tables.contains("receipts") ? state.supply().tables.at("receipts") : none;
  const std::vector<OverdueReceipt> receipts = overdue_receipts(state, table);
  json.key("overdue_receipts").integer(std::ssize(receipts)).key("receipts").begin_array();
  for (const OverdueReceipt& receipt : std::span(receipts).first(std::min(most, receipts.size()))) {
    json.begin_object().key("status").text(receipt.status).key("due_minute");
    receipt.due ? json.integer(*receipt.due) : json.null();
    write_row(json.key("row"), table, receipt.row);
    json.end_object();
  }
  json.end_array().end_object();
}

}  // namespace troth::book
