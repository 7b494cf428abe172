// Seeded random histories of every operation, with restarts, beside a simple model of what should happen.
// TROTH_HISTORIES sets how many seeds are tried.
#include <fmt/core.h>

#include <utility>

#include "book/places.hpp"
#include "book/state/audit.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "model/random.hpp"

namespace troth::testing {
namespace {

using book::Columns;
using book::Transaction;
using promise::Lines;
using promise::total_of;
using enum OrderState;

/// What the model knows of an order. Periods count from the book's first start.
struct Known {
  Columns request;
  std::string first_answer;
  std::string item;
  Quantity quantity;
  Period due = 0;
  int priority = 0;
  OrderState state = refused;
  Lines lines;
  Quantity shipped;
  Minute expires = 0;

  bool is_open() const { return state == held || state == promised; }
  Quantity left() const { return quantity - shipped; }
};

/// The model of an order's life. Dates are taken from the book, except where a subclass works them out.
class History {
 public:
  History(std::string address, std::uint64_t seed) : address_(std::move(address)), random_(seed) {}
  virtual ~History() = default;

  void run(int steps) {
    restart();
    for (int step = 0; step < steps && !::testing::Test::HasFailure(); ++step) {
      const std::int64_t draw = random_.below(100);
      SCOPED_TRACE(fmt::format("step {}, draw {}", step, draw));
      const std::size_t number = random_.below(std::max<std::size_t>(known_.size(), 1));
      if (draw < 36 || known_.empty()) {
        place();
      } else if (draw < 78) {
        change(number, draw);
      } else if (draw < 86) {
        move_clock();
      } else if (draw < 94) {
        update();
      } else {
        draw < 97 ? improve() : restart();
      }
      compare();
    }
    EXPECT_EQ(audit_text(Book(address_, Book::Access::read)), "");
  }

 protected:
  virtual std::vector<Columns> draw_lines() = 0;
  virtual book::Given draw_tables(UpdateOptions& options) = 0;
  /// Set the lines that the order should get, or that all should have after an update. False where they can't tell.
  virtual bool foresee(Known& /*order*/) { return false; }
  virtual bool foresee_update() { return false; }

  Period open_period() const { return now_ / kMinutesPerDay + 1; }
  static std::string id_of(std::size_t number) { return "O" + std::to_string(number); }

  std::string address_;
  Random random_;
  std::unique_ptr<book::OpenBook> open_book_;
  book::Image image_;  // after the last step
  std::vector<Known> known_;
  Minute now_ = 0;

 private:
  void restart() {
    open_book_.reset();
    open_book_ = std::make_unique<book::OpenBook>(book::open_store(address_, Book::Access::write),
                                                  book::OpenBookOptions{.readers = 1, .snapshot_bytes = 0});
    EXPECT_TRUE(!image_.supply || encode(open_book_->image()) == encode(image_));
    image_ = open_book_->image();
  }

  const book::Record& stored(std::size_t number) {
    image_ = open_book_->image();
    return *image_.records.at(number);
  }

  void place() {
    std::vector<Columns> lines = draw_lines();
    const std::optional<Minute> hold =
        random_.chance(0.25) ? std::optional<Minute>(random_.between(1, 2000)) : std::nullopt;
    for (std::size_t n = 0; n < lines.size(); ++n) {
      lines[n]["order"] = id_of(known_.size() + n);
      lines[n]["priority"] = std::to_string(random_.below(3));
    }
    const book::Taken taken =
        open_book_->write([&](Transaction& transaction) { return transaction.promise(lines, {}, hold); });
    for (std::size_t n = 0; n < lines.size(); ++n) {
      Known order{lines.size() == 1 && !hold ? lines[n] : Columns(),
                  taken.json[n],
                  lines[n]["item"],
                  Quantity::nearest(std::stod(lines[n]["quantity"])),
                  std::stoi(lines[n]["due"]) + image_.supply->offset,
                  std::stoi(lines[n]["priority"])};
      if (!foresee(order)) order.lines = promise::shifted(taken.answers[n].lines, image_.supply->offset);
      EXPECT_EQ(order.lines.empty(), taken.answers[0].lines.empty());
      order.state = order.lines.empty() ? refused : hold ? held : promised;
      order.expires = now_ + hold.value_or(0);
      known_.push_back(order);
    }
  }

  bool is_allowed(const std::function<void(Transaction&)>& work) {
    try {
      open_book_->write_and_wait(work);
      return true;
    } catch (const ConflictError&) {
      return false;
    }
  }

  void change(std::size_t number, std::int64_t draw) {
    Known& order = known_[number];
    const std::string id = id_of(number);
    if (draw < 40) {
      if (order.request.empty()) return;
      EXPECT_EQ(
          open_book_->write([&](Transaction& transaction) {
                      return transaction.promise({&order.request, 1}, {}, {});
                    })
              .json[0],
          order.first_answer);
    } else if (draw < 47) {
      EXPECT_EQ(is_allowed([&](Transaction& transaction) { transaction.confirm(id); }),
                order.is_open() || order.state == shipped);
      const std::string& group = image_.records[number]->terms.group;
      for (std::size_t n = 0, confirms = order.state == held; n < known_.size() && confirms; ++n) {
        const bool is_with_it = n == number || (!group.empty() && image_.records[n]->terms.group == group);
        if (is_with_it && known_[n].state == held) known_[n].state = promised;
      }
    } else if (draw < 55) {
      EXPECT_EQ(is_allowed([&](Transaction& transaction) { transaction.cancel(id); }), order.state != shipped);
      if (order.is_open()) close(order, cancelled);
    } else if (draw < 66) {
      const Quantity part =
          random_.chance(0.5) && order.is_open() ? order.left() : Quantity::units(random_.between(1, 8));
      const bool fits = order.state == promised && part <= order.left();
      UpdateReport slips;
      EXPECT_EQ(is_allowed([&](Transaction& transaction) { slips.changes = transaction.ship(id, {part}).changes; }),
                fits);
      if (!fits) return;
      order.shipped += part;
      promise::take_earliest(order.lines, part);
      if (order.left().is_zero()) order.state = shipped;
      take_changes(slips, image_.supply->offset);
    } else if (order.is_open()) {
      amend(number);
    }
  }

  static void close(Known& order, OrderState state) {
    order.state = state;
    order.lines.clear();
  }

  void amend(std::size_t number) {
    Known asked = known_[number];
    Columns changes;
    if (random_.chance(0.6)) {
      asked.quantity = asked.shipped + Quantity::units(random_.between(1, 25));
      changes["quantity"] = asked.quantity.text();
    } else {
      asked.due = image_.supply->offset + random_.between(1, image_.supply->chain->periods());
      changes["due"] = std::to_string(asked.due - image_.supply->offset);
    }
    const bool is_cut = asked.due == known_[number].due && asked.quantity <= known_[number].quantity;
    const Known before = std::exchange(known_[number], {});
    const bool is_foreseen = !is_cut && foresee(asked);
    known_[number] = before;
    Outcome outcome = Outcome::refused;
    if (!is_allowed([&](Transaction& transaction) {
          outcome = transaction.amend(id_of(number), changes, {}).answer.outcome;
        })) {
      EXPECT_FALSE(is_foreseen);
    }
    EXPECT_TRUE(!is_foreseen || asked.lines.empty() == (outcome == Outcome::refused));
    if (outcome == Outcome::refused) return;
    if (is_cut) asked.lines = promise::take_earliest(asked.lines, asked.left());
    if (!is_cut && !is_foreseen) asked.lines = stored(number).lines;
    known_[number] = asked;
    const book::Record& own = stored(number);
    for (std::size_t n = 0; n < known_.size() && !own.terms.group.empty() && !own.terms.partial; ++n) {
      if (image_.records[n]->terms.group == own.terms.group) known_[n].lines = image_.records[n]->lines;
    }
  }

  void move_clock() {
    const Minute origin = image_.supply->origin();
    now_ = std::min<Minute>(now_ + random_.between(1, 1500), origin + image_.supply->chain->calendar().horizon());
    open_book_->write_and_wait([&](Transaction& transaction) { transaction.set_clock(now_ - origin); });
    lapse();
  }

  void lapse() {
    for (Known& order : known_) {
      if (order.state == held && order.expires <= now_) close(order, expired);
    }
  }

  /// The book may move only the promises that it lists.
  void take_changes(const UpdateReport& report, Period offset) {
    for (const Redating& change : report.changes) {
      Known& order = known_.at(std::stoul(change.order.terms.id.substr(1)));
      EXPECT_EQ(text_of(promise::shifted(change.before, offset)), text_of(order.lines));
      EXPECT_TRUE(change.change != "slipped" || !change.reasons.empty());
      order.lines = promise::shifted(change.order.lines, offset);
      EXPECT_EQ(change.change == "earlier", promise::is_no_later(change.order.lines, change.before));
    }
  }

  void update() {
    UpdateOptions options{.dry_run = true};
    const book::Given given = draw_tables(options);
    try {
      book::update(*open_book_, given, options);
      compare();
      options.dry_run = false;
      const UpdateReport report = book::update(*open_book_, given, options).report;
      image_ = open_book_->image();
      now_ = std::max(now_, image_.supply->origin());
      for (std::size_t n = 0; n < known_.size(); ++n) {
        Known& order = known_[n];
        if (!options.as_planned || order.state != promised) continue;
        promise::take_earliest(order.lines, image_.records[n]->shipped - order.shipped);
        order.shipped = image_.records[n]->shipped;
        if (order.left().is_zero()) order.state = shipped;
      }
      if (!foresee_update()) take_changes(report, image_.supply->offset);
      lapse();
    } catch (const NoPlanError& error) {  // stock and receipts may overfill a store; nothing else may be the matter
      const std::string text = error.what();
      EXPECT_TRUE(text.find("store limit") != std::string::npos || text.find("is a customer") != std::string::npos)
          << text;
    }
  }

  void improve() {
    book::improve(*open_book_, false, {});
    compare();
    const UpdateReport report = book::improve(*open_book_, true, {}).report;
    for (const Redating& change : report.changes) EXPECT_EQ(change.change, "earlier");
    take_changes(report, image_.supply->offset);
  }

  void compare() {
    image_ = open_book_->image();
    ASSERT_EQ(image_.records.size(), known_.size());
    for (std::size_t n = 0; n < known_.size(); ++n) {
      const auto text = [](OrderState state, Quantity quantity, Quantity gone, const Lines& lines) {
        return fmt::format("{} for {}, {} shipped: {}", book::name_of(state), quantity.text(), gone.text(),
                           text_of(lines));
      };
      const book::Record& record = *image_.records[n];
      EXPECT_EQ(text(record.state, record.terms.quantity, record.shipped, record.lines),
                text(known_[n].state, known_[n].quantity, known_[n].shipped, known_[n].lines))
          << id_of(n);
    }
    // The log, the writer's engine and a reader's must all hold the one plan.
    const std::vector<Move> moves = book::plan_of(image_).moves;
    EXPECT_TRUE(open_book_->read()->engine().plan().moves == moves);
    EXPECT_TRUE(open_book_->write([](Transaction& transaction) { return transaction.state().engine().plan(); }).moves ==
                moves);
  }
};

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

/// Plants, components, limits and stores, with groups, later starts and new counts.
class OnANetwork : public History {
 public:
  using History::History;

  static CsvTables tables(std::uint64_t seed) {
    const std::array rules{"exact", "round_up", "exact", "proportional", "exact", "nearest", "exact", "proportional"};
    return {
        {"settings", fmt::format("setting,value\nperiods,9\nstart,2027-03-01\nlead_times,{}\nquantities,{}\n",
                                 rules[seed % 8], seed % 3 == 1 ? "fractional" : "whole")},
        {"sites", "site,kind\nP1,plant\nP2,plant\nDC,dc\nC1,customer\nC2,customer\n"},
        {"stock", "site,item,on_hand,holding_cost\nDC,A,30,0.2\nDC,B,10,0.3\nP1,Part,60,0.1\nP2,Part,20,0.1\n"},
        {"receipts", "site,item,period,quantity\nP1,Part,4,80\nDC,B,5,15\n"},
        {"production", "site,item,lead_time,unit_cost\nP1,A,0.4,2\nP1,B,1,3\nP2,A,0.7,3\n"},
        {"bom", "item,component,quantity\nA,Part,1.5\nB,Part,1\n"},
        {"lanes",
         "from,to,lead_time,unit_cost\nP1,DC,0.6,1\nP2,DC,1.2,1\nP1,P2,1,1\nDC,C1,0.3,1\nDC,C2,1.5,1\nP2,C2,0.5,2\n"},
        {"limits", "activity,site,period,limit\nmake,P1,,14\nmake,P2,,8\nmake,P1,Sun,0\nship,DC,,40\nstore,DC,,70\n"}};
  }

 private:
  std::vector<Columns> draw_lines() override {
    const bool may_be_whole = image_.supply->chain->settings.lead_times != LeadTimeRule::proportional;
    std::vector<Columns> lines(random_.chance(0.2) ? 2 : 1);
    const bool is_whole = may_be_whole && random_.chance(0.3);
    for (Columns& line : lines) {
      line = {{"site", std::array{"C1", "C2", "DC"}[random_.below(3)]},
              {"item", random_.chance(0.6) ? "A" : "B"},
              {"quantity", std::to_string(random_.between(1, 18))},
              {"due", std::to_string(random_.between(1, image_.supply->chain->periods()))},
              {"max_early", std::to_string(random_.below(3))},
              {"partial", is_whole ? "no" : "yes"}};
    }
    return lines;
  }

  book::Given draw_tables(UpdateOptions& options) override {
    const auto number = [&](int least, int most) { return random_.between(least, most); };
    const std::string count =
        fmt::format("site,item,on_hand\nDC,A,{}\nDC,B,{}\nP1,Part,{}\n", number(0, 25), number(0, 15), number(0, 90));
    CsvTables tables;
    switch (random_.below(7)) {
      case 0:
        tables["receipts"] = fmt::format("site,item,period,quantity\nP1,Part,{},{}\nDC,B,{},15\n", number(1, 8),
                                         number(0, 120), number(1, 8));
        break;
      case 1:
        options.merge = true;
        tables["limits"] =
            fmt::format("activity,site,period,limit\nmake,P1,{},0\nship,DC,,{}\n", number(1, 8), number(5, 40));
        break;
      case 2:
        options.merge = true;
        tables["lanes"] = fmt::format("from,to,lead_time\nP1,DC,{}h\nDC,C2,{}h\n", number(0, 50), number(0, 50));
        break;
      case 3:
        options.merge = true;
        tables["limits"] = fmt::format("activity,site,limit\nstore,DC,{}\n", number(45, 80));
        break;
      case 4:
        tables["stock"] = count;
        options.recount = random_.chance(0.5);
        options.as_planned = options.recount && random_.chance(0.5);
        break;
      default:
        tables["stock"] = count;
        options.as_planned = random_.chance(0.5);
        options.load.settings = {{"start", iso_date(*image_.supply->chain->calendar().start + number(1, 2))},
                                 {"periods", std::to_string(number(8, 10))}};
    }
    return book::read_given(Scratch(tables).path(), options.load);
  }
};

class Histories : public OnBothStores {
 protected:
  /// The two stores get different seeds.
  static void for_each_seed(int usual, const std::function<void(std::uint64_t)>& run) {
    const char* asked = std::getenv("TROTH_HISTORIES");
    const int count = asked != nullptr ? std::atoi(asked) : usual;
    for (int n = 0; n < count && !HasFailure(); ++n) {
      const std::uint64_t seed = n + (is_shared() ? count : 0);
      SCOPED_TRACE(fmt::format("seed {}", seed));
      run(seed);
    }
  }
};
TEST_ON_BOTH_STORES(Histories);

TEST_P(Histories, AtOneStoreEveryDateIsAsArithmeticHasIt) {
  for_each_seed(2, [&](std::uint64_t seed) { AtOneStore(new_book(AtOneStore::tables()), seed).run(120); });
}

TEST_P(Histories, OnANetworkEveryStepLeavesAPlanThatTheCheckerPasses) {
  for_each_seed(2, [&](std::uint64_t seed) {
    OnANetwork(new_book(OnANetwork::tables(seed)), seed).run(seed % 4 == 3 ? 20 : 60);
  });
}

}  // namespace
}  // namespace troth::testing
