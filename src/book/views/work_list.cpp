#include "book/views/work_list.hpp"

#include "book/state/moves.hpp"
#include "io/text/values.hpp"
#include "model/buying.hpp"
#include "quote/pegging.hpp"

namespace troth::book {
namespace {

/// A firm move, or what its lot holds beside firm moves.
struct Task {
  Move move;
  MoveStatus status = MoveStatus::planned;
  const FirmMove* firm = nullptr;
  const network::Arc* arc = nullptr;  // null where it is blocked
};

/// The firm moves, and the other lots of the operations wanted that start in a range of minutes. Blocked moves whose
/// names the tables lack are left out.
template <class Wanted>
std::vector<Task> tasks_of(State& state, Wanted is_wanted, Minute first = 0, Minute last = kNoMinute) {
  const ledger::Ledger& ledger = state.engine().ledger();
  std::vector<Task> tasks;
  std::map<LotKey, Quantity> released;
  for (const auto& [id, firm] : state.image().firm) {
    const std::optional<Move> move = move_of(state.supply(), firm);
    if (!move) continue;
    const MoveStatus status = firm.is_blocked               ? MoveStatus::blocked
                              : move->start <= ledger.now() ? MoveStatus::started
                                                            : MoveStatus::released;
    if (is_wanted(*move))
      tasks.push_back({*move, status, &firm, firm.is_blocked ? nullptr : ledger.network().arc_of(*move)});
    if (!firm.is_blocked) released[lot_key(*move)] += move->quantity;
  }
  for (const network::Arc* arc : ledger.used_arcs()) {
    if (!is_wanted(arc->operation.move(0, {}))) continue;
    for (const ledger::Lot& lot : ledger.lots(*arc)) {
      if (lot.start > last) break;
      if (lot.start < first) continue;
      Move move = arc->operation.move(lot.start, Quantity::from_millionths(lot.amount));
      if (lot.is_firm) move.quantity -= released[lot_key(move)];
      const MoveStatus status = lot.start <= ledger.now()    ? MoveStatus::started
                                : ledger.is_fixed(*arc, lot) ? MoveStatus::frozen
                                                             : MoveStatus::planned;
      if (move.quantity > Quantity()) tasks.push_back({move, status, nullptr, arc});
    }
  }
  return tasks;
}

std::vector<std::string> resources_of(const Chain& chain, const Move& move) {
  std::vector<std::string> names;
  const std::optional<Operation> make = move.activity == Activity::make ? chain.operation_of(move) : std::nullopt;
  if (!make) return names;
  for (const Routing& row : make->terms().routing) names.push_back(chain.resources[row.resource].name);
  return names;
}

Minute finish_of(const State& state, const Task& task) {
  const auto arrivals = arrivals_of(state.chain(), task.move);
  return arrivals.empty() || arrivals.back().first >= kNoMinute ? task.move.start : arrivals.back().first;
}

bool is_purchase(const Chain& chain, const Move& move) {
  return move.activity == Activity::make &&
         (chain.sites[move.site].kind == "supplier" || is_buying(recipe_or_mode_of(chain, move)));
}

bool is_in_shift(const State& state, const Task& task, Minute opens) {
  const std::span<const Shift> shifts = state.chain().hours_at(task.move.site).shifts();
  const auto shift =
      std::partition_point(shifts.begin(), shifts.end(), [&](const Shift& own) { return own.opens < opens; });
  if (shift == shifts.end() || shift->opens != opens) return false;
  // A truck that leaves as one shift ends and the next opens is loaded by the first.
  const Minute start = task.move.start;
  if (task.move.activity == Activity::ship) {
    const bool follows_another = shift != shifts.begin() && (shift - 1)->closes == opens;
    return start >= (follows_another ? opens + 1 : shift->first) && start <= shift->closes;
  }
  return start < shift->closes && (start >= shift->first || finish_of(state, task) > opens);
}

std::string id_of(const State& state, const Task& task) {
  if (task.firm != nullptr) return task.firm->id;
  // A firm move keeps its id when the ERP gives it another start, and the plan may then use the old start again.
  std::string id = move_id(state.supply(), task.move);
  while (state.image().firm.contains(id)) id += 'A';
  return id;
}

std::vector<WorkItem> items_of(State& state, std::span<const Task> tasks, bool with_orders = true) {
  const Chain& chain = state.chain();
  const ledger::Ledger& ledger = state.engine().ledger();
  std::vector<ledger::LotKey> lots;
  for (const Task& task : tasks) {
    if (with_orders && task.arc != nullptr) lots.push_back({task.arc, task.move.start});
  }
  const std::vector<std::vector<quote::Share>> shares = quote::orders_served(ledger, lots);
  std::vector<WorkItem> items;
  std::size_t next = 0;
  for (const Task& task : tasks) {
    const Move& move = task.move;
    items.push_back({id_of(state, task), task.firm != nullptr ? task.firm->reference : "", task.status, move.activity,
                     is_purchase(chain, move), chain.site_names[move.site], chain.site_names[move.to],
                     chain.item_names[move.item], move.start, finish_of(state, task), move.quantity});
    items.back().recipe_or_mode =
        move.operation == kLostOperation ? task.firm->recipe_or_mode : std::string(recipe_or_mode_of(chain, move));
    items.back().is_released = task.firm != nullptr;
    items.back().is_listed = task.firm != nullptr && task.firm->is_listed;
    items.back().resources = resources_of(chain, move);
    if (!with_orders || task.arc == nullptr) continue;
    const double part = move.quantity.value() / network::units_of(ledger.lot(lots[next]).amount);
    for (const quote::Share& share : shares[next++]) {
      const std::string_view id = own_id(share.order->id);
      items.back().orders.push_back({std::string(id), Quantity::nearest(share.load * part), id != share.order->id});
    }
  }
  return items;
}

void set_work_field(WorkQuery& query, const Calendar& calendar, const std::string& name, std::string_view text) {
  if (name == "site") query.site = text;
  if (name == "item") query.item = text;
  if (name == "from") query.first = io::parse_periods(text, calendar).first;
  if (name == "to") query.last = io::parse_periods(text, calendar).last;
  if (name == "offset") query.offset = io::parse_integer(text, 0, 1'000'000'000);
  if (name == "limit") query.limit = io::parse_integer(text, 1, 1'000'000'000);
  if (name == "resource") query.resource = text;
  if (name == "shift") query.shift = io::parse_integer(text, 0, kNoMinute);
  if (name == "activity" || name == "work") {
    const auto choice = io::parse_choice(text, {"make", "ship", "buy"});
    query.only_purchases = choice == 2;
    query.without_purchases = choice == 0 && name == "work";
    query.activity = choice == 1 ? Activity::ship : Activity::make;
  }
  while (name == "status" && !text.empty()) {
    const std::string_view word = text.substr(0, text.find(','));
    query.statuses.push_back(
        MoveStatus(io::parse_choice(io::trimmed(word), {"planned", "frozen", "released", "started", "blocked"})));
    text.remove_prefix(std::min(text.size(), word.size() + 1));
  }
}

}  // namespace

const char* name_of(MoveStatus status) {
  return std::array{"planned", "frozen", "released", "started", "blocked"}[static_cast<int>(status)];
}

const char* work_of(const WorkItem& item) { return item.is_purchase ? "buy" : troth::name_of(item.activity); }

const std::vector<QueryField>& work_query_fields() {
  static const std::vector<QueryField> fields{
      {"site", "only moves that start at this site"},
      {"activity", "make or ship; or buy, for making at a supplier or by the recipe buy"},
      {"work", "make, buy or ship, where make leaves buying out"},
      {"item", "only moves of this item"},
      {"resource", "only what is made on this resource"},
      {"shift", "only the work of the shift that opens at this minute since the start"},
      {"from", "only those that start in this period, or on this date, or later"},
      {"to", "only those that start by its end"},
      {"status",
       "planned, frozen, released, started or blocked; several with commas (default: all that have not finished)"},
      {"offset", "how many to skip (default 0)"},
      {"limit", "how many to give (default 50)"}};
  return fields;
}

WorkQuery parse_work_query(const Chain& chain, const std::function<std::string(const std::string&)>& text_of) {
  WorkQuery query;
  for (const QueryField& field : work_query_fields()) {
    try {
      if (const std::string text = text_of(field.name); !text.empty())
        set_work_field(query, chain.calendar(), field.name, text);
    } catch (const io::BadValue& bad) {
      throw InputError({{.column = field.name, .message = bad.what(), .mend = bad.mend()}});
    }
  }
  return query;
}

WorkPage list_work(State& state, const WorkQuery& query, bool with_orders) {
  const Chain& chain = state.chain();
  const Calendar& calendar = chain.calendar();
  const SiteId site = query.site.empty() ? kNone : site_id(chain, query.site);
  const ItemId item = query.item.empty() ? kNone : item_id(chain, query.item);
  const auto is_wanted = [&](const Move& move) {
    if ((site != kNone && move.site != site) || (item != kNone && move.item != item) ||
        query.activity.value_or(move.activity) != move.activity)
      return false;
    if ((query.only_purchases || query.without_purchases) && is_purchase(chain, move) != query.only_purchases)
      return false;
    if (query.resource.empty()) return true;
    const std::vector<std::string> resources = resources_of(chain, move);
    return std::count(resources.begin(), resources.end(), query.resource) > 0;
  };
  const auto matches = [&](const Task& task) {
    const Period period = calendar.period_of(task.move.start);
    return query.first.value_or(period) <= period && period <= query.last.value_or(period) &&
           (query.statuses.empty() ? task.status != MoveStatus::started || finish_of(state, task) > state.engine().now()
                                   : std::count(query.statuses.begin(), query.statuses.end(), task.status) > 0) &&
           (!query.shift || is_in_shift(state, task, *query.shift));
  };
  const auto end_of = [&](Period period) { return calendar.end_of(std::clamp(period, 0, calendar.periods)); };
  std::vector<Task> tasks =
      tasks_of(state, is_wanted, end_of(query.first.value_or(1) - 1), end_of(query.last.value_or(calendar.periods)));
  std::erase_if(tasks, std::not_fn(matches));
  // By names, as new tables may number them otherwise.
  const auto key = [&](const Task& task) {
    const Move& move = task.move;
    return std::tuple(
        std::tie(move.activity, chain.site_names[move.site], chain.site_names[move.to], chain.item_names[move.item]),
        recipe_or_mode_of(chain, move), task.firm == nullptr,
        task.firm == nullptr ? std::string_view() : task.firm->id);
  };
  const auto is_before = [&](const Task& a, const Task& b) {
    return a.move.start != b.move.start ? a.move.start < b.move.start : key(a) < key(b);
  };
  const auto first = tasks.begin() + static_cast<std::ptrdiff_t>(std::min(query.offset, tasks.size()));
  const auto end = first + static_cast<std::ptrdiff_t>(std::min<std::size_t>(query.limit, tasks.end() - first));
  std::nth_element(tasks.begin(), end, tasks.end(), is_before);
  std::sort(tasks.begin(), end, is_before);
  return {tasks.size(), items_of(state, {first, end}, with_orders)};
}

WorkItem work_item(State& state, std::string_view name) {
  const FirmMove* firm = find_firm(state.image().firm, name);
  const Minute start = firm == nullptr ? 0 : firm->start - state.supply().origin();
  const auto any = [](const Move& /*move*/) { return true; };
  for (const Task& task : tasks_of(state, any, start, firm == nullptr ? kNoMinute : start)) {
    if (firm != nullptr ? task.firm == firm : id_of(state, task) == name) return items_of(state, {&task, 1})[0];
  }
  if (firm == nullptr)
    throw UnknownOrderError("the plan has no move " + in_quotes(name),
                            "It may have been planned anew, or have become a receipt. List the moves again.");
  return {firm->id,
          firm->reference,
          MoveStatus::blocked,
          firm->activity,
          false,
          firm->site,
          firm->to,
          firm->item,
          start,
          start,
          firm->quantity,
          {},
          firm->recipe_or_mode};
}

}  // namespace troth::book
