// Goods that are bound to reach a customer, in another period than the plan had them or for no order at all.
#include <fmt/core.h>

#include "book/state/clock.hpp"
#include "book/updates/under_way.hpp"

namespace troth::book {

using namespace promise;

namespace {

Quantity quantity_in(const Lines& lines, Period period) {
  return total_by(lines, period) - total_by(lines, period - 1);
}

void take_from(Lines& lines, Period period, Quantity quantity) {
  add_line(lines, {period, Quantity() - quantity});
  std::erase_if(lines, [](const Line& line) { return line.quantity.is_zero(); });
}

/// One item at one customer. Periods count from the book's first start.
struct Doorstep {
  Lines fixed;     // receipts, and moves that can't be changed
  Lines arriving;  // those, and all the other moves
  Lines delivered;
  std::vector<std::size_t> orders;  // the most important first
};

struct Tally {
  std::string first;
  std::size_t count = 0;
};

class CustomerReceiver {
 public:
  CustomerReceiver(Draft& draft, const Supply& supply, Doorstep& place, Tally& early)
      : draft_(draft), supply_(supply), place_(place), early_(early) {}

  /// Returns how much of what is left over in the period no order takes, and how much of that is news.
  std::pair<Quantity, Quantity> receive(Period period, Lines& known_stranded) {
    period_ = period;
    left_ = quantity_in(place_.fixed, period) - quantity_in(place_.delivered, period);
    // Goods that were stranded stay so, rather than take the place of moves that are planned for an order.
    const Quantity over = quantity_in(place_.arriving, period) - quantity_in(place_.delivered, period);
    Quantity known =
        std::max(Quantity(), std::min({over, quantity_in(place_.fixed, period), quantity_in(known_stranded, period)}));
    if (left_ <= Quantity() && known.is_zero()) return {};
    take_from(known_stranded, period, known);
    left_ = std::max(Quantity(), left_ - known);
    // First those whose goods are missing from the period for which they were planned.
    for (std::size_t n = place_.orders.size(); n-- > 0;) redeliver(place_.orders[n], false, place_.arriving);
    for (const std::size_t order : place_.orders) redeliver(order, true, place_.arriving);
    const Quantity more = total_of(take_earliest(known_stranded, left_));
    known += more;
    left_ -= more;
    for (const std::size_t order : place_.orders) date(order);
    for (const std::size_t order : place_.orders) redeliver(order, true, place_.fixed);
    add_line(place_.delivered, {period, known + left_});
    return {known + left_, left_};
  }

 private:
  /// Moves to this period the order's earlier or later deliveries that `covering` does not bring.
  void redeliver(std::size_t number, bool is_early, const Lines& covering) {
    for (const bool is_gone : {true, false}) {
      for (const Line& line : Lines(is_gone ? draft_[number].gone : draft_[number].planned)) {
        const Quantity uncovered = quantity_in(place_.delivered, line.period) - quantity_in(covering, line.period);
        const Quantity part = std::min({left_, line.quantity, uncovered});
        if (part <= Quantity() || line.period == period_ || (line.period > period_) != is_early) continue;
        Draft::Edit& edit = draft_.unsettle(number);
        take_from(is_gone ? edit.record.gone : edit.record.planned, line.period, part);
        take_from(place_.delivered, line.period, part);
        deliver(edit, is_gone, part);
      }
    }
  }

  void date(std::size_t number) {
    const Record& record = draft_[number];
    const Quantity part = std::min(left_, record.unplanned);
    if (part.is_zero() || (!record.terms.partial && part < record.unplanned)) return;
    Draft::Edit& edit = draft_.unsettle(number);
    edit.record.unplanned -= part;
    add_line(edit.record.lines,
             {std::max(period_, std::min(record.terms.due, supply_.offset + supply_.chain->periods())), part});
    deliver(edit, false, part);
  }

  void deliver(Draft::Edit& edit, bool is_gone, Quantity part) {
    Record& record = edit.record;
    add_line(is_gone ? record.gone : record.planned, {period_, part});
    add_line(place_.delivered, {period_, part});
    left_ -= part;
    if (is_gone) return;
    const std::string day = label_of(supply_.chain->calendar(), period_ - supply_.offset);
    // No unit is promised sooner than it comes.
    Lines lines;
    Lines promised = record.lines;
    for (const Line& delivery : record.planned) {
      for (const Line& line : take_earliest(promised, delivery.quantity))
        add_line(lines, {std::max(line.period, delivery.period), line.quantity});
    }
    lines = joined(std::move(lines), promised);
    if (std::exchange(record.lines, lines) != lines)
      edit.reasons.push_back(fmt::format("Its goods are on their way, and now come on {}.", day));
    const bool is_in_window =
        record.terms.partial ? period_ >= record.terms.due - record.terms.max_early : period_ >= lines.back().period;
    if (is_in_window || record.early_from.value_or(period_ + 1) <= period_) return;
    record.early_from = period_;
    if (early_.count++ == 0)
      early_.first =
          fmt::format("order {} gets {} {} early, on {}", in_quotes(record.terms.id), part.text(), record.item, day);
  }

  Draft& draft_;
  const Supply& supply_;
  Doorstep& place_;
  Tally& early_;
  Period period_ = 0;
  Quantity left_;
};

using Doorsteps = std::map<std::pair<SiteId, ItemId>, Doorstep>;

Doorsteps doorsteps_of(const Supply& supply, const Draft& draft, const std::vector<Move>& fixed,
                       const std::vector<Move>& moves) {
  const Chain& chain = *supply.chain;
  const auto add = [&](Lines& lines, const Move& move) {
    for (const auto& [minute, quantity] : arrivals_of(chain, move))
      add_line(lines, {supply.offset + chain.calendar().period_of(minute), quantity});
  };
  Doorsteps places;
  for (const Receipt& row : chain.receipts) {
    if (!chain.sites[row.site].customer || row.quantity.is_zero()) continue;
    Doorstep& place = places[{row.site, row.item}];
    for (Lines* lines : {&place.fixed, &place.arriving}) add_line(*lines, {supply.offset + row.period, row.quantity});
  }
  for (const Move& move : fixed) {
    if (chain.sites[move.to].customer) add(places[{move.to, move.item}].fixed, move);
  }
  if (places.empty()) return places;
  for (const Move& move : moves) {
    if (const auto place = places.find({move.to, move.item}); place != places.end()) add(place->second.arriving, move);
    // Goods may pass through a customer within a period.
    const auto origin = move.activity == Activity::ship ? places.find({move.site, move.item}) : places.end();
    if (origin != places.end())
      add_line(origin->second.delivered, {supply.offset + chain.calendar().period_of(move.start), move.quantity});
  }
  for (std::size_t number = 0; number < draft.size(); ++number) {
    const Record& record = draft[number];
    if (!record.is_open() && record.gone.empty()) continue;
    const auto place = places.find({chain.site_names.find(record.site), chain.item_names.find(record.item)});
    if (place == places.end()) continue;
    place->second.delivered = joined(joined(std::move(place->second.delivered), record.planned), record.gone);
    place->second.orders.push_back(number);
  }
  return places;
}

}  // namespace

void receive_at_customers(Extract& extract, Draft& draft, const std::vector<Move>& fixed,
                          const std::vector<Move>& moves, LinesByPlace known_stranded) {
  const Supply& supply = *extract.supply;
  const Chain& chain = *supply.chain;
  Tally early;
  Tally stranded;
  for (auto& [key, place] : doorsteps_of(supply, draft, fixed, moves)) {
    std::stable_sort(place.orders.begin(), place.orders.end(),
                     [&](std::size_t a, std::size_t b) { return draft[a].terms.priority < draft[b].terms.priority; });
    for (const Line& arrival : place.fixed) {
      const auto [left, news] =
          CustomerReceiver(draft, supply, place, early).receive(arrival.period, known_stranded[key]);
      if (left.is_zero()) continue;
      Record& record = draft.internal("stranded", chain.site_names[key.first], chain.item_names[key.second]);
      add_line(record.gone, {arrival.period, left});
      record.terms.quantity = record.stranded = total_of(record.gone);
      if ((news.is_zero() && !extract.count) || stranded.count++ > 0) continue;
      stranded.first = fmt::format("{} {} reach {} on {} for no open order, and are stranded", left.text(), record.item,
                                   record.site, chain.calendar().label(arrival.period - supply.offset));
    }
  }
  for (const Tally* tally : {&early, &stranded}) {
    if (tally->count == 0) continue;
    extract.warnings.push_back(
        {.is_error = false,
         .message = tally->first + (tally->count == 1 ? "" : fmt::format("; so with {} more", tally->count - 1)),
         .mend = "A customer holds no stock. Call the goods back, or tell the customer."});
  }
}

}  // namespace troth::book
