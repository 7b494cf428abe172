// Random histories at one store, where the model works out every date.
#include "book/history.hpp"

namespace troth::testing {
namespace {

using promise::total_of;

TEST_ON_BOTH_STORES(Histories);

/// Orders that are collected from one store, where every date follows from adding up stock and receipts.
class AtOneStore : public History {
 public:
  using History::History;
  static constexpr Period kPeriods = 14;
  static CsvTables tables() {
    return {{"settings", fmt::format("setting,value\nperiods,{}\n", kPeriods)},
            {"stock", "site,item,on_hand\nDC,A,60\nDC,B,30\n"},
            {"receipts", "site,item,period,quantity\nDC,A,6,60\nDC,B,9,80\nDC,A,12,60\n"}};
  }

 private:
  std::vector<Columns> draw_lines() override {
    return {{{"site", "DC"},
             {"item", random_.chance(0.6) ? "A" : "B"},
             {"quantity", std::to_string(random_.between(1, 30))},
             {"due", std::to_string(random_.between(1, kPeriods))}}};
  }

  book::Given draw_tables(UpdateOptions& /*options*/) override {
    const Chain& chain = *image_.supply->chain;
    std::string text = "site,item,period,quantity\n";
    for (Receipt row : chain.receipts) {
      if (row.period >= open_period() && random_.chance(0.6)) {
        row.period = random_.between(open_period(), kPeriods);
        row.quantity = Quantity::units(random_.between(10, 90));
      }
      text += fmt::format("DC,{},{},{}\n", chain.item_names[row.item], row.period, row.quantity.text());
    }
    return book::parse_given({"receipts.csv", text}, chain);
  }

  /// The most that can be delivered in the period. Only where shipped and past deliveries stand is the book asked.
  Quantity room(const std::string& item, Period period, const Lines& own = {}) const {
    const Chain& chain = *image_.supply->chain;
    std::vector<Quantity> change(kPeriods + 1);
    change[0] = chain.on_hand(0, chain.item_names.find(item));
    for (const Receipt& row : chain.receipts)
      change[row.period] += chain.item_names[row.item] == item ? row.quantity : Quantity();
    Lines taken = own;
    for (std::size_t n = 0; n < known_.size(); ++n) {
      if (image_.records[n]->item == item) taken = promise::joined(taken, image_.records[n]->gone);
      if (known_[n].item != item) continue;
      Lines lines = known_[n].lines;
      Lines past = image_.records[n]->planned;
      past = promise::take_earliest(past, std::min(total_of(lines), promise::total_by(past, open_period() - 1)));
      promise::take_earliest(lines, total_of(past));
      taken = promise::joined(promise::joined(taken, lines), past);
    }
    for (const Line& line : taken) change[line.period] -= line.quantity;
    Quantity level;
    Quantity least = kUnlimited;
    for (Period each = 0; each <= kPeriods; ++each) {
      level += change[each];
      if (each >= period) least = std::min(least, level);
    }
    return least;
  }

  bool foresee(Known& order) override {
    order.lines.clear();
    for (Period period = std::max(order.due, open_period()); period <= kPeriods; ++period)
      promise::add_line(
          order.lines, {period, std::min(order.left() - total_of(order.lines), room(order.item, period, order.lines))});
    if (total_of(order.lines) < order.left()) order.lines.clear();
    return true;
  }

  /// From nothing: by priority, whole promises and then parts of them; then the rest, as early as they can come.
  bool foresee_update() override {
    std::vector<Lines> wanted(known_.size());
    for (std::size_t n = 0; n < known_.size(); ++n) {
      wanted[n] = known_[n].lines;
      known_[n].lines =
          promise::take_earliest(wanted[n], promise::total_by(image_.records[n]->planned, open_period() - 1));
    }
    const auto each_in_turn = [&](int priority, const std::function<void(Known&, Lines&)>& serve) {
      for (std::size_t n = 0; n < known_.size(); ++n) {
        if (known_[n].is_open() && known_[n].priority == priority) serve(known_[n], wanted[n]);
      }
    };
    const auto fill = [&](Known& order, const Lines& lines) {
      for (const Line& line : lines)
        promise::add_line(order.lines, {line.period, std::min(line.quantity, room(order.item, line.period))});
    };
    for (int priority = 0; priority < 3; ++priority) {
      each_in_turn(priority, [&](Known& order, Lines& lines) {
        const Lines before = order.lines;
        fill(order, lines);
        total_of(order.lines) == total_of(before) + total_of(lines) ? lines.clear() : void(order.lines = before);
      });
      each_in_turn(priority, fill);
    }
    for (int priority = 0; priority < 3; ++priority) {
      each_in_turn(priority, [&](Known& order, Lines&) {
        for (Period period = std::max(order.due, open_period()); period <= kPeriods; ++period)
          fill(order, {{period, order.left() - total_of(order.lines)}});
      });
    }
    return true;
  }
};

TEST_P(Histories, AtOneStoreEveryDateIsAsArithmeticHasIt) {
  for_each_seed(2, [&](std::uint64_t seed) { AtOneStore(new_book(AtOneStore::tables()), seed).run(120); });
}

}  // namespace
}  // namespace troth::testing
