// Seeded random histories of every operation, with restarts, beside a simple model of what should happen.
// TROTH_HISTORIES sets how many seeds are tried.
#pragma once

#include <fmt/core.h>

#include <utility>

#include "book/books.hpp"
#include "book/state/audit.hpp"
#include "book/storage/format.hpp"
#include "book/updates/update.hpp"
#include "model/random.hpp"

namespace troth::testing {

/// What the model knows of an order. Periods count from the book's first start.
struct Known {
  Columns request;
  std::string first_answer;
  std::string item;
  Quantity quantity;
  Period due = 0;
  int priority = 0;
  OrderState state = OrderState::refused;
  promise::Lines lines;
  Quantity shipped;
  Minute expires = 0;

  bool is_open() const { return state == OrderState::held || state == OrderState::promised; }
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
  using enum OrderState;
  using Transaction = book::Transaction;
  using Lines = promise::Lines;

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

}  // namespace troth::testing
