#include "book/state/unit_ledger.hpp"

#include <fmt/core.h>

#include <unordered_set>

#include "book/state/operations.hpp"

namespace troth::book {
namespace {

/// What moves take of a component is counted to the nearest millionth.
constexpr Quantity kRoundedInputs = Quantity::from_millionths(200);

Quantity sum_of(const Lines& lines) {
  Quantity sum;
  for (const Line& line : lines) sum += line.quantity;
  return sum;
}

Quantity sum_by(const std::map<Period, Quantity>& entries, Period period) {
  Quantity sum;
  for (auto entry = entries.begin(); entry != entries.end() && entry->first <= period; ++entry) sum += entry->second;
  return sum;
}

Quantity rounding_of(const Chain& chain) { return Quantity::from_millionths(chain.settings.whole ? 0 : 100); }

/// An arrival that is spread over two periods counts in the first.
Minute least_lead(const Chain& chain, Minute lead) {
  const Minute period = chain.calendar().minutes;
  const std::array<Minute, 4> added{0, 0, period - 1, period / 2};  // by LeadTimeRule, before rounding down
  const LeadTimeRule rule = chain.settings.lead_times;
  return rule == LeadTimeRule::exact ? lead : (lead + added[static_cast<int>(rule)]) / period * period;
}

bool is_same_lot(const Supply& supply, const Move& move, const FirmMove& firm) {
  const Chain& chain = *supply.chain;
  return supply.origin() + move.start == firm.start && move.activity == firm.activity &&
         chain.site_names[move.site] == firm.site && chain.site_names[move.to] == firm.to &&
         chain.item_names[move.item] == firm.item &&
         operation_called(chain, move, firm.recipe_or_mode) == move.operation;
}

}  // namespace

void UnitLedger::see(const Image& before, const Event& event) {
  if (!before.supply) return;
  if (!event.supply) see_moves(before, event);
  if (event.supply && event.supply->counted_at > before.supply->counted_at) shipped_in_format_1_.clear();
  for (const RecordPtr& record : event.records) {
    if (record->number >= before.records.size() || record->shipments.empty()) continue;
    if (record->shipments.back().sequence != 0) continue;
    const Record& was = *before.records[record->number];
    if (event.kind == "ship") shipped_in_format_1_[record->terms.id] += record->shipped - was.shipped;
    if (event.supply && record->gone.empty() && !was.gone.empty()) shipped_in_format_1_.erase(record->terms.id);
  }
}

/// Only new tables may change what has started, is frozen or has been released; but a shipment may take the goods
/// of a move that has not started.
void UnitLedger::see_moves(const Image& before, const Event& event) {
  const Supply& supply = *before.supply;
  for (const Move& move : event.moves) {
    const Minute ahead = supply.origin() + move.start - before.clock.now;
    if ((event.kind == "ship" || event.kind == "void") && ahead > 0 && move.quantity < Quantity()) continue;
    const auto is_it = [&](const auto& firm) {
      return !firm.second.is_blocked && is_same_lot(supply, move, firm.second);
    };
    const char* what = ahead <= 0                                                   ? "had started"
                       : ahead <= supply.chain->frozen_at(move.site)                ? "was frozen"
                       : std::any_of(before.firm.begin(), before.firm.end(), is_it) ? "was firm"
                                                                                    : nullptr;
    if (what != nullptr) return fault("log", fmt::format("decision {} changes a move that {}", event.sequence, what));
  }
}

void UnitLedger::count_order(const Image& image, const Record& record) {
  const Supply& supply = *image.supply;
  const Chain& chain = *supply.chain;
  const auto require = [&](bool holds, std::string_view otherwise) {
    if (!holds) fault("units", fmt::format("order {} {}", record.terms.id, otherwise));
  };
  Quantity shipped;
  Quantity since_count;
  std::map<Period, Quantity> leaving;
  for (const Shipment& shipment : record.shipments) {
    if (shipment.is_void) continue;
    shipped += shipment.quantity;
    if (shipment.sequence == 0 ||
        std::pair(shipment.at, shipment.sequence) < std::pair(supply.counted_at, supply.counted_by))
      continue;
    since_count += shipment.quantity;
    leaving[chain.calendar().period_of(shipment.at - supply.origin())] += shipment.quantity;
  }
  require(shipped == record.shipped, "has shipments that do not add up to what it has shipped");
  require(since_count <= sum_of(record.gone) + record.unsupplied + rounding_of(chain),
          "has shipped units that the plan can still give to another");
  const Quantity unserved = sum_of(record.lines) - sum_of(record.planned);
  require(std::max(unserved, Quantity() - unserved) <= rounding_of(chain), "is not delivered what it is promised");

  if (const auto old = shipped_in_format_1_.find(record.terms.id); old != shipped_in_format_1_.end()) {
    leaving[0] += std::min(old->second, shipped - since_count);
    since_count += std::min(old->second, shipped - since_count);
  }
  const auto account = accounts_.find({chain.site_names.find(record.site), chain.item_names.find(record.item)});
  if (account == accounts_.end()) return;
  Account& own = account->second;
  for (const auto& [period, quantity] : leaving) own.shipped[period] += quantity;
  for (const Line& line : record.gone) {  // what is not shipped is stranded
    own.planned[line.period - supply.offset] -= line.quantity - std::min(line.quantity, since_count);
    since_count -= std::min(line.quantity, since_count);
  }
  for (const Line& line : record.planned) {
    own.planned[line.period - supply.offset] -= line.quantity;
    own.first_promised = std::min(own.first_promised, line.period - supply.offset);
  }
}

const check::OpeningHours& UnitLedger::hours(const Chain& chain, CalendarId id) {
  return hours_.try_emplace(id, chain, id).first->second;
}

/// Empty where the move never finishes.
std::optional<std::int64_t> UnitLedger::finish_of(const Chain& chain, const Operation& operation, Minute start) {
  const Terms& terms = operation.terms();
  const check::OpeningHours& site = hours(chain, chain.sites[operation.site].calendar);
  if (!terms.routing.empty()) {
    const std::vector<check::OpeningHours::Span> shifts = site.shifts_of_job(start, operation.lead, terms.counting);
    return shifts.empty() ? std::nullopt : std::optional(shifts.back().closes);
  }
  const std::optional<std::int64_t> end = (operation.activity == Activity::make ? site : hours(chain, terms.calendar))
                                              .runs_out(start, least_lead(chain, operation.lead), terms.counting);
  return end ? hours(chain, chain.sites[operation.to].calendar).next_open(*end) : end;
}

void UnitLedger::count_supply(const Image& image) {
  const Chain& chain = *image.supply->chain;
  const auto enter = [&](SiteId site, ItemId item, bool is_real, Minute minute, Quantity quantity) {
    const auto account = accounts_.find({site, item});
    if (account != accounts_.end())
      (is_real ? account->second.real : account->second.planned)[chain.calendar().period_of(minute)] += quantity;
  };
  for (const Stock& row : chain.stock) enter(row.site, row.item, true, 0, row.on_hand);
  for (const Receipt& row : chain.receipts)
    enter(row.site, row.item, true, chain.calendar().end_of(row.period), row.quantity);
  for (const Move& move : image.moves) {
    const std::optional<Operation> operation = chain.operation_of(move);
    const std::optional<std::int64_t> finish = operation ? finish_of(chain, *operation, move.start) : std::nullopt;
    if (!finish) continue;  // the checker reports it
    const bool has_started = image.supply->origin() + move.start <= image.clock.now;
    const std::vector<Component> itself{{move.item, Quantity::units(1)}};
    const bool spreads = chain.settings.lead_times == LeadTimeRule::proportional;
    enter(move.to, move.item, has_started && !spreads, static_cast<Minute>(*finish), move.quantity);
    for (const Component& input : move.activity == Activity::make ? chain.bill_of(*operation) : itself) {
      enter(move.site, input.item, has_started, move.start,
            Quantity::nearest(-move.quantity.value() * input.quantity.value() / input.per.value() /
                              operation->terms().yield.value()));
    }
  }
}

void UnitLedger::check_firm_moves(const Image& image) {
  const Supply& supply = *image.supply;
  std::unordered_set<std::string_view> receipts;
  for (const Receipt& row : supply.chain->receipts) {
    if (!row.id.empty() && !row.quantity.is_zero()) receipts.insert(row.id);
  }
  for (const auto& [id, firm] : image.firm) {
    if (receipts.contains(id) || receipts.contains(firm.reference))
      fault("units", fmt::format("move {} counts as a receipt too", id));
    auto move = std::partition_point(image.moves.begin(), image.moves.end(), [&, start = firm.start](const Move& own) {
      return supply.origin() + own.start < start;
    });
    while (move != image.moves.end() && !is_same_lot(supply, *move, firm)) ++move;
    if (!firm.is_blocked && (move == image.moves.end() || move->quantity < firm.quantity))
      fault("units", fmt::format("move {} is firm, but is not in the plan", id));
  }
}

void UnitLedger::close(const Image& image) {
  const Chain& chain = *image.supply->chain;
  for (const RecordPtr& record : image.records) {
    const SiteId site = record->shipments.empty() ? kNone : chain.site_names.find(record->site);
    const ItemId item = site == kNone ? kNone : chain.item_names.find(record->item);
    if (item != kNone && !chain.sites[site].customer) accounts_[{site, item}];
  }
  for (const RecordPtr& record : image.records) count_order(image, *record);
  count_supply(image);
  check_firm_moves(image);
  // Real goods have gone to the shipments first, whenever the plan takes them out. Promises must do with the rest.
  const Period today = (image.clock.now - image.supply->origin()) / chain.calendar().minutes + 1;
  for (const auto& [place, account] : accounts_) {
    if (account.shipped.empty()) continue;
    for (Period period = std::max(today, account.first_promised); period <= chain.periods(); ++period) {
      const Quantity real = sum_by(account.real, period);
      const Quantity taken = std::clamp(real, Quantity(), sum_by(account.shipped, period));
      const Quantity twice = std::min(taken, taken - real - sum_by(account.planned, period));
      if (twice <= kRoundedInputs) continue;
      fault("units",
            fmt::format("{} {} at {} have been shipped, and are also promised by {}", twice.text(),
                        chain.item_names[place.second], chain.site_names[place.first], chain.calendar().label(period)));
      break;
    }
  }
}

}  // namespace troth::book
