// Checks moves: their timing and lots, the make and ship limits, open sites, and what they all cost.
#include <fmt/core.h>

#include <algorithm>
#include <map>
#include <set>
#include <tuple>

#include "check/audit.hpp"

namespace troth::check {
namespace {

auto identity(const Move& move) {
  return std::tie(move.item, move.activity, move.site, move.to, move.start, move.operation);
}

class MoveAudit {
 public:
  explicit MoveAudit(Audit& audit)
      : audit_(audit),
        chain_(audit.chain),
        calendar_(chain_.calendar()),
        cost_(audit.result.cost),
        loads_(chain_.limits.size()),
        open_(chain_.sites.size()) {}

  void run(const std::vector<Move>& moves) {
    for (const Move& move : merged(moves)) {
      const std::optional<Operation> operation = chain_.operation_of(move);
      if (!operation) {
        audit_.fault("operation", fmt::format("the tables have no way to {}", text(move)));
      } else if (const std::optional<Minute> finish = checked_finish(move, *operation)) {
        if (operation->terms().has_lot_rule()) check_lot(move, operation->terms());
        play(move, *operation, *finish);
      }
    }
    for (LimitId limit = 0; limit < loads_.size(); ++limit) check_limit(chain_.limits[limit], loads_[limit]);
    for (const auto& [departure, size] : departures_) {
      const Lane& lane = chain_.lanes[departure.first];
      const Exact room = exact(lane.container_size);
      const Exact containers = (size - exact(audit_.forgiven) + room - 1) / room;
      cost_.containers += lane.container_cost * static_cast<double>(std::max<Exact>(containers, 0));
    }
    check_open_sites();
  }

 private:
  std::string text(const Move& move) const {
    const std::string& site = chain_.site_names[move.site];
    return fmt::format(
        "{} {} {} {} (minute {})", name_of(move.activity), move.quantity.text(), chain_.item_names[move.item],
        move.activity == Activity::make ? "at " + site : "from " + site + " to " + chain_.site_names[move.to],
        move.start);
  }

  /// Moves of one operation and start count as one, which matters where arrivals are rounded.
  std::vector<Move> merged(const std::vector<Move>& moves) {
    std::vector<Move> sorted;
    sorted.reserve(moves.size());
    for (const Move& move : moves) {
      if (std::min({move.site, move.to, move.item}) < 0 || std::max(move.site, move.to) >= chain_.site_names.size() ||
          move.item >= chain_.item_names.size()) {
        audit_.fault("operation", "a move names a site or an item that the chain does not have");
      } else if (!audit_.allows(move.quantity)) {
        audit_.fault("quantity", fmt::format("{}: the quantity is negative or not whole", text(move)));
      } else if (!move.quantity.is_zero()) {
        sorted.push_back(move);
        if (move.operation != kNone) continue;
        if (const std::optional<Operation> meant = chain_.operation_of(move)) sorted.back().operation = meant->id;
      }
    }
    std::sort(sorted.begin(), sorted.end(), [](const Move& a, const Move& b) { return identity(a) < identity(b); });
    std::size_t kept = 0;
    for (const Move& move : sorted) {
      if (kept == 0 || identity(sorted[kept - 1]) != identity(move)) {
        sorted[kept++] = move;
      } else if (sorted[kept - 1].quantity < kUnlimited && move.quantity < kUnlimited) {
        sorted[kept - 1].quantity += move.quantity;
      } else {
        audit_.fault("quantity", fmt::format("{}: the quantity is too large to count", text(move)));
      }
    }
    sorted.resize(kept);
    return sorted;
  }

  Minute lead_of(const Operation& operation) const {
    const Minute part = operation.lead % calendar_.minutes;
    const LeadTimeRule rule = chain_.settings.lead_times;
    if (part == 0 || rule == LeadTimeRule::exact || rule == LeadTimeRule::proportional) return operation.lead;
    const bool goes_up = rule == LeadTimeRule::round_up || 2 * part >= calendar_.minutes;
    return operation.lead - part + (goes_up ? calendar_.minutes : 0);
  }

  /// Empty, with a fault, where the move can't start then or would end too late.
  std::optional<Minute> checked_finish(const Move& move, const Operation& operation) {
    const Terms& terms = operation.terms();
    const auto fault = [&](const std::string& why) {
      audit_.fault("timing", fmt::format("{}: {}", text(move), why));
      return std::nullopt;
    };
    const auto too_late = [&] {
      return fault(fmt::format("it must start after minute 0 and finish by minute {}", calendar_.horizon()));
    };
    if (move.start <= 0 || move.start > calendar_.horizon()) return too_late();
    const OpeningHours& site = audit_.hours_at(move.site);
    const OpeningHours& lane = audit_.hours(terms.calendar);
    const Period period = calendar_.period_of(move.start);
    if (!site.is_open(move.start) || !lane.is_open(move.start))
      return fault(fmt::format("{} is closed at {}",
                               site.is_open(move.start) ? "the lane" : chain_.site_names[move.site],
                               calendar_.start_moment(move.start)));
    if (period < terms.valid_from || period > terms.valid_to)
      return fault("it is not valid in " + calendar_.label(period));
    std::optional<std::int64_t> finish;
    if (terms.routing.empty()) {
      finish = (move.activity == Activity::make ? site : lane).runs_out(move.start, lead_of(operation), terms.counting);
      if (finish) finish = audit_.hours_at(move.to).next_open(*finish);
    } else {
      const std::vector<OpeningHours::Span> shifts = site.shifts_of_job(move.start, operation.lead, terms.counting);
      if (shifts.empty())
        return fault("it takes resources, so it must start as a shift opens, and have shifts to finish in");
      finish = shifts.back().closes;
      if (*finish <= calendar_.horizon()) audit_.work(operation, move.quantity, shifts);
    }
    if (!finish || *finish > calendar_.horizon()) return too_late();
    if (chain_.settings.lead_times != LeadTimeRule::exact && move.start % calendar_.minutes != 0)
      fault(fmt::format("under {} lead times it must start at a period's end", name_of(chain_.settings.lead_times)));
    return static_cast<Minute>(*finish);
  }

  void check_lot(const Move& move, const Terms& terms) {
    const std::int64_t multiple = terms.lot_multiple.millionths();
    const std::int64_t over = multiple == 0 ? 0 : move.quantity.millionths() % multiple;
    const bool is_small = move.quantity + audit_.forgiven < terms.min_lot;
    if (!is_small && std::min(over, multiple - over) <= audit_.forgiven.millionths()) return;
    if (std::find(chain_.odd_lots.begin(), chain_.odd_lots.end(), move) != chain_.odd_lots.end()) return;
    audit_.fault("lot", fmt::format("{}: a lot must be {}", text(move),
                                    is_small ? "at least " + terms.min_lot.text()
                                             : "a multiple of " + terms.lot_multiple.text()));
  }

  /// With a yield or a `per`, whole units take a quantity that is rounded up to six decimals.
  Exact taken(const Component& part, Quantity yield, Quantity quantity) const {
    const Exact gross = times(part.quantity, quantity);
    const Exact good = times(part.per, yield);
    if (good == exact(Quantity::units(1))) return gross;
    // Long division, a million at a time, as the whole product would not fit.
    constexpr Exact kMillion = Quantity::kScale;
    const Exact units = std::min(gross / good, Exact{1} << 62U);
    const Exact millionths = gross % good * kMillion / good;
    const Exact rest = gross % good * kMillion % good;
    return (units * kMillion + millionths) * kMillion +
           (chain_.settings.whole && rest > 0 ? kMillion : rest * kMillion / good);
  }

  void play(const Move& move, const Operation& operation, Minute complete) {
    const bool making = move.activity == Activity::make;
    const Terms& terms = operation.terms();
    (making ? cost_.production : cost_.transport) += operation.unit_cost * move.quantity.value();
    Money rate = 0;
    const Component itself{move.item, Quantity::units(1)};
    for (const Component& input : making ? chain_.bill_of(operation) : std::span(&itself, 1)) {
      audit_.change(move.site, input.item, move.start, -taken(input, terms.yield, move.quantity));
      rate +=
          input.quantity.value() / input.per.value() / terms.yield.value() * chain_.holding_cost(move.site, input.item);
    }
    const auto arrive = [&](Minute finish, Quantity quantity) {
      audit_.change(move.to, move.item, finish, exact(quantity));
      const Period ends_passed = calendar_.period_of(finish) - calendar_.period_of(move.start);
      if (chain_.settings.holding_in_transit) cost_.holding += rate * ends_passed * quantity.value();
    };
    const Minute over =
        chain_.settings.lead_times == LeadTimeRule::proportional ? lead_of(operation) % calendar_.minutes : 0;
    auto first =
        static_cast<std::int64_t>(Exact{move.quantity.millionths()} * (calendar_.minutes - over) / calendar_.minutes);
    if (chain_.settings.whole) first -= first % Quantity::kScale;
    const Minute finish = complete - over;
    arrive(finish, Quantity::from_millionths(first));
    if (over != 0) arrive(finish + calendar_.minutes, move.quantity - Quantity::from_millionths(first));

    const Minute counted = terms.routing.empty() ? move.start : calendar_.end_of(calendar_.period_of(move.start));
    for (const Counted& use :
         audit_.limits_matching(move.activity, move.site, making ? kNone : move.to, move.item, operation.load)) {
      loads_[use.limit].push_back({counted, times(use.weight, move.quantity)});
    }
    if (operation.setup_cost > 0 && setups_.emplace(operation.id, calendar_.period_of(move.start)).second) {
      cost_.setup += operation.setup_cost;
    }
    if (!making && !chain_.lanes[operation.lane].container_size.is_zero()) {
      departures_[{operation.lane, move.start}] += times(operation.load, move.quantity);
    }
    open_[move.site] = true;
    if (!chain_.sites[move.to].customer) open_[move.to] = true;
  }

  void check_limit(const Limit& limit, std::vector<Change>& loads) {
    std::sort(loads.begin(), loads.end(), [](const Change& a, const Change& b) { return a.minute < b.minute; });
    const bool accrues = limit.activity == Activity::make;
    const OpeningHours& hours = audit_.hours_at(limit.site);
    Exact used = 0;
    Period reported = 0;
    for (std::size_t n = 0; n < loads.size(); ++n) {
      const Period period = calendar_.period_of(loads[n].minute);
      const bool ends_period = n + 1 == loads.size() || calendar_.period_of(loads[n + 1].minute) != period;
      used += loads[n].amount;
      const std::int64_t length = hours.worked(calendar_.end_of(period - 1), calendar_.end_of(period));
      Exact allowed = exact(limit.by_period[period]);
      if (accrues && length > 0)
        allowed = allowed * hours.worked(calendar_.end_of(period - 1), loads[n].minute) / length;
      for (const Line& firm : limit.overloads)
        allowed = std::max(allowed, firm.period == period ? exact(firm.quantity) : 0);
      const bool is_complete = ends_period || (accrues && loads[n + 1].minute != loads[n].minute);
      if (is_complete && limit.by_period[period] != kUnlimited && used > allowed + exact(audit_.forgiven) &&
          reported != period) {
        reported = period;
        audit_.fault(accrues ? "make_limit" : "ship_limit",
                     fmt::format("{} allows {} {}, but the plan starts {}", describe(chain_, limit), text_of(allowed),
                                 accrues ? "by " + calendar_.moment(loads[n].minute) : "in " + calendar_.label(period),
                                 text_of(used)));
      }
      if (ends_period) used = 0;
    }
  }

  void check_open_sites() {
    std::map<std::string, int> count;
    for (SiteId site = 0; site < open_.size(); ++site) {
      if (!open_[site]) continue;
      cost_.fixed += chain_.sites[site].fixed_cost;
      ++count[chain_.sites[site].kind];
    }
    for (const auto& [kind, most] : chain_.settings.max_open) {
      if (count[kind] <= most) continue;
      audit_.fault("max_open", fmt::format("max_open_{} is {}, but the plan opens {}", kind, most, count[kind]));
    }
  }

  Audit& audit_;
  const Chain& chain_;
  const Calendar& calendar_;
  Cost& cost_;
  std::vector<std::vector<Change>> loads_;  // by limit
  std::set<std::pair<OperationId, Period>> setups_;
  std::map<std::pair<LaneId, Minute>, Exact> departures_;
  std::vector<bool> open_;
};

}  // namespace

void check_moves(Audit& audit, const std::vector<Move>& moves) { MoveAudit(audit).run(moves); }

}  // namespace troth::check
