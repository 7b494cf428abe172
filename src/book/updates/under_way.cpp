#include "book/updates/under_way.hpp"

#include <fmt/core.h>

#include <unordered_set>
#include <utility>

#include "promise/adopt.hpp"

namespace troth::book {
namespace {

/// Goods that the book expects at a place. Minutes count from the new start.
struct Expected {
  enum Kind : std::uint8_t {
    counted,  // a receipt that a count has covered, though its row may still stand
    listed,   // a receipt from a table
    assumed,  // a receipt that `as_planned` has made
    started,  // a move
  };
  Kind kind = listed;
  Minute minute = 0;
  Quantity quantity;
  std::string id;
  bool has_time = true;
};

class ReceiptMatcher {
 public:
  ReceiptMatcher(const State& state, Extract& extract, Draft& draft, DraftPlan& plan, bool as_planned)
      : state_(state),
        extract_(extract),
        draft_(draft),
        plan_(plan),
        as_planned_(as_planned),
        old_(state.supply()),
        chain_(*extract.chain),
        shift_(extract.supply->origin() - old_.origin()),
        counted_(extract.supply->counted_at - extract.supply->origin()) {}

  void run() {
    std::vector<Receipt> rows = std::exchange(chain_.receipts, {});
    std::erase_if(rows, [&](const Receipt& row) { return row.minute > 0 && is_counted(row.site, row.minute); });
    expect_receipts();
    replace_moves(rows);
    expect_moves();
    for (auto& [key, list] : expected_) {
      // Without a count the moves stay in the plan, so rows stand for them only once the receipts are all there.
      const auto turn = [&](const Expected& own) {
        return std::pair(!extract_.count && own.kind == Expected::started, own.minute);
      };
      std::stable_sort(list.begin(), list.end(), [&](const auto& a, const auto& b) { return turn(a) < turn(b); });
    }
    // Rows that the book knows by id, then those with a time, have the first claim on what is expected.
    for (Receipt& row : rows) {
      if (!row.id.empty() && known_ids_.contains(row.id)) take(row, true);
    }
    for (const bool has_time : {true, false}) {
      for (Receipt& row : rows) {
        if ((row.minute > 0) == has_time) take(row, false);
      }
    }
    keep_assumed();
    fit_opening_hours();
    if (doubled_ == 0) return;
    extract_.warnings.push_back(
        {.is_error = false,
         .file = "receipts",
         .message = fmt::format("{} of the rows look like moves that the plan has under way, and count once", doubled_),
         .mend = "If they are other goods, send them with a new count."});
  }

 private:
  using Key = std::tuple<SiteId, ItemId, Period>;

  /// A customer holds no stock, so what has reached one since the last period ended is in no count.
  bool is_counted(SiteId site, Minute arrival) const {
    const Minute period = chain_.calendar().minutes;
    return arrival <= (chain_.sites[site].customer ? counted_ / period * period : counted_);
  }

  /// The site and item are the old tables', and the minute counts from their start.
  void expect(SiteId site, ItemId item, Expected goods) {
    goods.minute -= shift_;
    const SiteId to = chain_.site_names.find(old_.chain->site_names[site]);
    const ItemId what = chain_.item_names.find(old_.chain->item_names[item]);
    if (to == kNone || what == kNone || goods.minute <= 0 || goods.quantity.is_zero()) return;
    if (is_counted(to, goods.minute)) {
      if (goods.kind > Expected::listed || extract_.replaces_receipts) return;
      goods.kind = Expected::counted;
    }
    if (!goods.id.empty()) known_ids_.insert(goods.id);
    expected_[{to, what, chain_.calendar().period_of(goods.minute)}].push_back(std::move(goods));
  }

  void expect_receipts() {
    for (const std::vector<Receipt>* rows : {&old_.counted_receipts, &old_.chain->receipts}) {
      for (const Receipt& row : *rows) {
        expect(row.site, row.item,
               {row.is_assumed ? Expected::assumed : Expected::listed, old_.chain->arrival(row), row.quantity, row.id,
                row.minute > 0});
      }
    }
  }

  void expect_moves() {
    const Minute started = extract_.count.value_or(state_.now()) - old_.origin();
    for (const Move& move : plan_.moves) {
      if (move.start > started) break;
      if (extract_.count) plan_.received.push_back(move);
      const std::string id = as_planned_ ? id_of_started(move) : "";
      for (const auto& [minute, quantity] : arrivals_of(*old_.chain, move))
        expect(move.to, move.item, {Expected::started, minute, quantity, id});
    }
  }

  /// The name under which the ERP would list it.
  std::string id_of_started(const Move& move) const {
    std::string id = move_id(old_, move);
    const auto firm = plan_.firm.find(id);
    return firm == plan_.firm.end() || firm->second.reference.empty() ? id : firm->second.reference;
  }

  /// A row with a move's id, or a firm move's reference, takes its place.
  void replace_moves(const std::vector<Receipt>& rows) {
    std::unordered_set<std::string_view> ids;
    std::map<std::pair<std::string_view, ItemId>, std::string> lines;  // by their order and item
    for (const Receipt& row : rows) {
      if (row.id.empty()) continue;
      ids.insert(row.id);
      lines.try_emplace({std::string_view(row.id).substr(0, row.id.rfind('/')), row.item}, row.id);
    }
    if (ids.empty()) return;
    std::vector<Move> replaced;
    for (const auto& [id, firm] : state_.image().firm) {
      const auto line = lines.find({firm.reference, chain_.item_names.find(firm.item)});
      const std::string& name = ids.contains(id)                                      ? id
                                : ids.contains(firm.reference) || line == lines.end() ? firm.reference
                                                                                      : line->second;
      if (!ids.contains(name)) continue;
      const std::optional<Move> move = move_of(old_, firm);
      if (move && !firm.is_blocked) replaced.push_back(replace(*move, name));
      plan_.firm.erase(id);
    }
    if (std::any_of(ids.begin(), ids.end(), [&](std::string_view id) { return id.starts_with('M'); })) {
      for (const Move& move : plan_.moves) {
        const std::string id = move_id(old_, move);
        if (ids.contains(id) && !state_.image().firm.contains(id) && !known_ids_.contains(id))
          replaced.push_back(replace(move, id));
      }
    }
    plan_.moves.insert(plan_.moves.end(), replaced.begin(), replaced.end());
    promise::net_moves(plan_.moves);
  }

  /// Returns the change that takes the move out. Until a count leaves out what it took, that stays taken.
  Move replace(const Move& move, const std::string& id) {
    plan_.received.push_back(move);
    for (const auto& [minute, quantity] : arrivals_of(*old_.chain, move))
      expect(move.to, move.item, {Expected::listed, minute, quantity, id});
    if (extract_.count && old_.origin() + move.start <= *extract_.count) return negated(move);
    for (const network::Usage& input : inputs_of(*old_.chain, move)) {
      const std::string& site = old_.chain->site_names[move.site];
      const std::string& item = old_.chain->item_names[input.item];
      Quantity taken = Quantity::nearest(move.quantity.value() * input.per_unit.value());
      if (chain_.settings.whole) taken = Quantity::units(taken.millionths() / Quantity::kScale);
      if (extract_.count && chain_.site_names.find(site) != kNone && chain_.item_names.find(item) != kNone)
        plan_.spare.push_back({chain_.site_names.find(site), chain_.item_names.find(item), taken});
      if (extract_.count || taken.is_zero()) continue;
      Record& issued = draft_.internal("issued", site, item);
      promise::add_line(issued.gone, {old_.offset + old_.chain->calendar().period_of(move.start), taken});
      issued.shipments.push_back({id, taken, state_.now(), state_.sequence() + 1});
      issued.terms.quantity = issued.shipped += taken;
    }
    return negated(move);
  }

  /// Moves the row's quantity into the chain, with the minutes of the expected goods that it stands for.
  void take(Receipt& row, bool by_id) {
    if (row.quantity.is_zero()) return;
    const auto found = expected_.find({row.site, row.item, row.period});
    Minute last = 0;
    bool is_doubled = false;
    for (const bool is_exact : {true, false}) {
      for (Expected& goods : found == expected_.end() ? std::span<Expected>() : found->second) {
        if (by_id ? goods.id != row.id : is_exact && goods.minute != row.minute) continue;
        const Quantity part = std::min(row.quantity, goods.quantity);
        if (part.is_zero()) continue;
        goods.quantity -= part;
        last = goods.has_time && goods.kind != Expected::counted ? goods.minute : 0;
        if (goods.kind == Expected::started && !extract_.count) {
          is_doubled = true;
          row.quantity -= part;
        } else if (goods.kind == Expected::counted) {
          split(row, part, goods.minute, extract_.supply->counted_receipts);
        } else {
          split(row, part, last, chain_.receipts);
        }
      }
    }
    doubled_ += is_doubled && extract_.has_receipts ? 1 : 0;
    if (!row.quantity.is_zero()) split(row, row.quantity, by_id ? last : 0, chain_.receipts);
  }

  static void split(Receipt& row, Quantity part, Minute minute, std::vector<Receipt>& into) {
    into.push_back(row);
    into.back().quantity = part;
    if (row.minute == 0) into.back().minute = minute;
    row.quantity -= part;
  }

  /// What no row stands for goes on coming where the tables are known to leave it out.
  void keep_assumed() {
    std::map<Key, Quantity> delivered;  // to orders that leave the plan with this count
    for (const RecordPtr& record : as_planned_ ? std::span(state_.records()) : std::span<const RecordPtr>()) {
      const SiteId site = record->gone.empty() ? kNone : chain_.site_names.find(record->site);
      if (site == kNone || !chain_.sites[site].customer) continue;
      Lines gone = record->gone;
      const Quantity staying = std::min(promise::total_of(gone), shipped_since_count(*record, *extract_.supply));
      for (const Line& line : promise::take_earliest(gone, promise::total_of(gone) - staying))
        delivered[{site, chain_.item_names.find(record->item), line.period - extract_.supply->offset}] += line.quantity;
    }
    std::unordered_set<std::string> listed;
    for (const Receipt& row : chain_.receipts) listed.insert(row.id);
    for (const auto& [key, list] : expected_) {
      const auto [site, item, period] = key;
      for (const Expected& goods : list) {
        const bool stays = goods.kind == Expected::assumed ? as_planned_ || !extract_.replaces_receipts
                                                           : goods.kind == Expected::started && as_planned_;
        if (!stays || period > chain_.periods() || (!goods.id.empty() && listed.contains(goods.id))) continue;
        const Quantity gone = std::min(goods.quantity, delivered[key]);
        delivered[key] -= gone;
        if (goods.quantity > gone)
          chain_.receipts.push_back({site, item, period, goods.quantity - gone, goods.minute, goods.id, true});
      }
    }
  }

  /// Goods that are still to come at a count taken after closing come after that. A customer takes them as it next
  /// opens.
  void fit_opening_hours() {
    const Calendar& calendar = chain_.calendar();
    for (Receipt& row : chain_.receipts) {
      const Site& site = chain_.sites[row.site];
      if (site.calendar == kNone) continue;
      const Minute arrival = chain_.arrival(row);
      const Minute opens = chain_.hours_at(row.site).next_open(arrival);
      if (site.customer && opens != arrival) {
        row.period = calendar.period_of(opens);
        if (row.minute > 0) row.minute = opens;
      } else if (!site.customer && arrival <= counted_) {
        row.minute = calendar.end_of(row.period);
      }
    }
    std::erase_if(chain_.receipts, [&](const Receipt& row) { return row.period > chain_.periods(); });
  }

  const State& state_;
  Extract& extract_;
  Draft& draft_;
  DraftPlan& plan_;
  bool as_planned_;
  const Supply& old_;
  Chain& chain_;
  Minute shift_;
  Minute counted_;  // from the new start
  std::map<Key, std::vector<Expected>> expected_;
  std::unordered_set<std::string> known_ids_;
  std::size_t doubled_ = 0;
};

}  // namespace

void match_receipts(const State& state, Extract& extract, Draft& draft, DraftPlan& plan, bool as_planned) {
  ReceiptMatcher(state, extract, draft, plan, as_planned).run();
}

}  // namespace troth::book
