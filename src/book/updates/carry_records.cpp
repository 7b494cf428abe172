// Brings the orders into the terms of new tables, with as many of their dates and deliveries as those leave room for.
#include <fmt/core.h>

#include <numeric>

#include "book/state/clock.hpp"
#include "book/updates/under_way.hpp"
#include "io/chain/supply.hpp"

namespace troth::book {

using namespace promise;

namespace {

class RecordCarrier {
 public:
  RecordCarrier(const State& state, const Extract& extract, Draft& draft, std::vector<Stock>& spare)
      : state_(state),
        extract_(extract),
        supply_(*extract.supply),
        chain_(*extract.chain),
        draft_(draft),
        spare_(spare) {}

  CarriedRecords run(const std::vector<std::size_t>& numbers) {
    const Settings& before = state_.chain().settings;
    const bool has_same_rules =
        chain_.settings.lead_times == before.lead_times && chain_.settings.whole == before.whole;
    const auto has_all = [](const Names& names, const Names& others) {
      return std::all_of(others.all().begin(), others.all().end(),
                         [&](const std::string& name) { return names.find(name) != kNone; });
    };
    const bool has_same_names =
        has_all(chain_.site_names, state_.chain().site_names) && has_all(chain_.item_names, state_.chain().item_names);
    const auto all_inside = [&](const Lines& lines) {
      return lines.empty() || (is_inside(lines.front()) && is_inside(lines.back()));
    };
    for (const std::size_t number : numbers) {
      const Record& record = draft_[number];
      const bool has_shipments = !record.shipments.empty() && !shipped_since_count(record, supply_).is_zero();
      if (has_shipments) carried_.shipped.push_back(number);
      if (record.lines.empty() && record.unplanned.is_zero() && !record.takes_stock() &&
          !(has_shipments && extract_.count))
        continue;
      const bool stands = has_same_rules && (has_same_names || is_known(record)) && record.unplanned.is_zero() &&
                          !record.is_internal && !(extract_.count && (has_shipments || record.takes_stock())) &&
                          all_inside(record.lines) && all_inside(record.planned) && all_inside(record.gone) &&
                          !delivers_while_closed(record);
      if (!stands) carry(number);
    }
    return std::move(carried_);
  }

 private:
  bool is_inside(const Line& line) const {
    return line.period > supply_.offset && line.period - supply_.offset <= chain_.periods();
  }

  bool is_closed(const Record& record, const Line& line) const {
    return !chain_.closing(site_id(chain_, record.site), line.period - supply_.offset);
  }

  bool delivers_while_closed(const Record& record) const {
    const auto is_it = [&](const Line& line) { return is_closed(record, line); };
    return !chain_.calendars.empty() && (std::any_of(record.planned.begin(), record.planned.end(), is_it) ||
                                         std::any_of(record.gone.begin(), record.gone.end(), is_it));
  }

  bool is_known(const Record& record) const {
    return chain_.site_names.find(record.site) != kNone && chain_.item_names.find(record.item) != kNone;
  }

  /// Keeps as much of the record's dates and deliveries as the new tables have room for. The rest needs a date.
  void carry(std::size_t number) {
    Draft::Edit& edit = draft_.unsettle(number);
    Record& record = edit.record;
    const bool is_new = !record.first_promised || edit.change == "changed";
    if (is_new && chain_.has_safety_stock() && !extract_.is_first && !record.terms.use_safety_stock &&
        !io::is_owed_stock(record.terms.id))
      edit.after_safety_stock = record.unplanned;
    // Without a count, only what the plan still takes out is known not to have been counted.
    const Quantity since = shipped_since_count(record, supply_);
    const Quantity owed = extract_.count ? since : std::min(since, total_of(record.gone) + record.unsupplied);
    if (!is_known(record)) {
      if (!record.lines.empty()) edit.reasons.emplace_back("The new tables lack its site or its item.");
      record.unplanned += total_of(record.lines);
      record.lines = record.planned = record.gone = {};
      record.unsupplied = owed;
      return;
    }
    if (extract_.count || (record.is_internal && since.is_zero())) {
      const std::pair place(site_id(chain_, record.site), item_id(chain_, record.item));
      Lines left_out = take_earliest(record.gone, total_of(record.gone) - since);
      std::erase_if(left_out,
                    [&](const Line& line) { return line.period <= supply_.counted_at / chain_.calendar().minutes; });
      spare_.push_back({place.first, place.second, total_of(left_out)});
      carried_.known_stranded[place] = joined(carried_.known_stranded[place], left_out);
    }
    for (const Line& line : record.lines) {
      if (is_inside(line)) continue;
      record.unplanned += line.quantity;
      const std::string day = label_of(chain_.calendar(), line.period - supply_.offset);
      edit.reasons = {line.period <= supply_.offset ? fmt::format("No shipment was recorded by {}.", day)
                                                    : fmt::format("The new tables end before {}.", day)};
    }
    // What has gone is taken out of the plan on the next day that has deliveries.
    for (Line line : std::exchange(record.gone, {})) {
      while (is_inside(line) && is_closed(record, line)) ++line.period;
      add_line(record.gone, line);
    }
    const Quantity planned = total_of(record.planned);
    for (Lines* lines : {&record.lines, &record.planned, &record.gone})
      std::erase_if(*lines, [&](const Line& line) { return !is_inside(line); });
    if (planned > total_of(record.planned))
      spare_.push_back(
          {site_id(chain_, record.site), item_id(chain_, record.item), planned - total_of(record.planned)});
    record.unsupplied = std::max(Quantity(), owed - total_of(record.gone));
    if (state_.chain().settings.lead_times == LeadTimeRule::proportional &&
        chain_.settings.lead_times != LeadTimeRule::proportional)
      keep_early_lines(record);
  }

  /// Under `proportional` any order may come a period early. What was promised or planned so stays allowed.
  static void keep_early_lines(Record& record) {
    const Period opens = record.terms.due - (record.terms.partial ? record.terms.max_early : 0);
    for (const Lines* lines : {&record.lines, &record.planned}) {
      if (!lines->empty() && lines->front().period < record.early_from.value_or(opens))
        record.early_from = lines->front().period;
    }
  }

  const State& state_;
  const Extract& extract_;
  const Supply& supply_;
  const Chain& chain_;
  Draft& draft_;
  std::vector<Stock>& spare_;
  CarriedRecords carried_;
};

}  // namespace

CarriedRecords carry_records(const State& state, const Extract& extract, Draft& draft, DraftPlan& plan) {
  std::vector<std::size_t> numbers(plan.is_narrow ? 0 : draft.size());
  std::iota(numbers.begin(), numbers.end(), 0);
  return RecordCarrier(state, extract, draft, plan.spare)
      .run(plan.is_narrow ? draft.edited_or(state.unusual()) : numbers);
}

}  // namespace troth::book
