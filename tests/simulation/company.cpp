#include "simulation/company.hpp"

#include <fmt/core.h>
#include <gtest/gtest.h>

#include <utility>

#include "book/state/audit.hpp"
#include "book/updates/update.hpp"
#include "book/views/work_list.hpp"
#include "io/plans/plan_json.hpp"
#include "plan/improve/improver.hpp"

namespace troth::testing {

using book::Record;
using book::Transaction;

Company::Company(std::uint64_t seed, std::string address, MasterData data)
    : random_(seed), replan_random_(~seed), address_(std::move(address)), data_(std::move(data)) {
  const auto coin = [&] { return random_.chance(0.5); };
  habits_ = {coin(), coin(), coin(), coin(), coin(), coin(), coin() ? 0 : static_cast<int>(random_.between(2, 30))};
  say(fmt::format("ids {}, times {}, on dispatch {}, released {}, demand {}, rolling {}, frozen {}h", habits_.has_ids,
                  habits_.has_times, habits_.ships_on_dispatch, habits_.lists_released, habits_.lists_demand,
                  habits_.is_rolling, habits_.frozen_hours));
  book::create_store(address_, [&](book::Store& store) {
    book::found_book(store, book::first_extract(given_from(extract(false)), {}));
  });
  open();
  read_feed(false);
  counted_ = floor_.stock;
  list_ = work_list();
  shortfalls_ = shortfalls();
}

void Company::open() {
  book_.reset();
  // With a reader, the work list comes from a copy that has only played the writer's decisions.
  book_ = std::make_unique<book::OpenBook>(
      book::open_store(address_, Book::Access::write),
      book::OpenBookOptions{.readers = static_cast<int>(random_.below(2)), .snapshot_bytes = 20'000});
}

void Company::say(const std::string& text) { diary_ += fmt::format("{} ({}): {}\n", moment_of(now_), now_, text); }

void Company::step(const std::string& name, bool may_slip, const std::function<void()>& work) {
  if (::testing::Test::HasFailure()) return;
  ++counts_[name];
  if (name != "work") say(name);
  const std::vector<Work> before = list_;
  has_sent_tables_ = false;
  listed_.clear();
  work();
  read_feed(may_slip);
  list_ = work_list();
  check_fixed_work(before, list_, may_slip || has_sent_tables_);
  shortfalls_ = shortfalls();
  check_capacity(list_);
  check_lots(list_);
  check_goods(list_);
}

void Company::take_any_step() {
  if (replan_random_.chance(0.08)) replan();
  const std::int64_t draw = random_.below(is_factory() ? 114 : 100);
  if (draw >= 100) return change_factory();
  if (draw < 27) return step("order", false, [&] { take_order(); });
  if (draw < 38) return step("change", false, [&] { change_order(); });
  if (draw < 66) {
    const int until = std::min(today() * kDay, now_ + static_cast<int>(random_.between(1, 2 * kDay)));
    work_until(until, false);
    if (now_ % kDay == 0 && (random_.chance(0.8) || now_ - origin() > 2 * kDay)) count();
    return;
  }
  if (draw < 70) return step("early shipment", true, [&] { ship_early(); });
  if (draw < 73) return step("mistaken shipment", true, [&] { post_by_mistake(); });
  if (draw < 77) return void_mistakes();
  if (draw < 80) return post_late();
  if (draw < 85) return step("release", false, [&] { release(); });
  if (draw < 87) return release_own_order();
  if (draw < 88) return step("unrelease", true, [&] { unrelease(); });
  if (draw < 92) return disturb();
  if (draw < 94) return count();
  if (draw < 95) return step("failed export", false, [&] { send_failed_export(); });
  if (draw < 96) return step("improve", false, [&] { book::improve(*book_, true, {}); });
  if (draw < 97) return step("archive", false, [&] { archive(); });
  step("restart", false, [&] {
    open();
    EXPECT_EQ(tasks_text(work_list()), tasks_text(list_));
  });
}

void Company::pass_quiet_day() {
  const int end = today() * kDay;
  for (const int hour : {9, 12, 18}) {
    work_until(end - kDay + hour * 60 + static_cast<int>(random_.below(60)), true);
    if (random_.chance(0.7)) step("order", false, [&] { take_order(); });
    if (random_.chance(0.2)) step("change", false, [&] { change_order(); });
    if (random_.chance(0.3)) step("release", false, [&] { release(); });
  }
  work_until(end, true);
  count();
}

void Company::audit() {
  for (const Violation& violation : book::audit(book_->store()).violations) ADD_FAILURE() << violation.message;
}

void Company::take_order() {
  std::vector<Book::Columns> lines(random_.chance(0.2) ? 2 : 1);
  const bool is_whole = random_.chance(0.25);
  const std::optional<Minute> hold =
      random_.chance(0.2) ? std::optional<Minute>(random_.between(30, 3000)) : std::nullopt;
  const bool uses_safety_stock = is_factory() && random_.chance(0.15);
  for (Book::Columns& line : lines) {
    line = {{"order", fmt::format("S{}", ++serial_)},
            {"site", std::array{"Hub", "Town", "Coast"}[random_.below(3)]},
            {"item", random_.chance(0.5) ? "Cart" : "Rack"},
            {"quantity", std::to_string(random_.between(1, 14))},
            {"due", date_of(today() + static_cast<int>(random_.below(7)))},
            {"priority", std::to_string(random_.below(3))},
            {"partial", is_whole ? "no" : "yes"}};
    if (uses_safety_stock) line["use_safety_stock"] = "yes";
    say(fmt::format("  {}: {} {} at {} by {}, priority {}, partial {}, hold {}", line["order"], line["quantity"],
                    line["item"], line["site"], line["due"], line["priority"], line["partial"], hold.value_or(0)));
  }
  book_->write([&](Transaction& transaction) { return transaction.promise(lines, {}, hold); });
  uses_safety_stock ? say("  it may use safety stock") : check_safety_stock_is_kept(shortfalls_);
}

void Company::change_order() {
  const book::RecordPtr order = any_open_order([](const Record&) { return true; });
  if (!order) return;
  const std::string& id = order->terms.id;
  const std::int64_t draw = random_.below(4);
  const Book::Columns changes =
      draw == 2 ? Book::Columns{{"quantity", std::to_string(units(order->shipped) + random_.between(1, 16))}}
                : Book::Columns{{"due", date_of(today() + static_cast<int>(random_.below(7)))}};
  say(fmt::format("  {} {}", draw == 0 ? "cancel" : draw == 1 ? "confirm" : "amend to " + changes.begin()->second, id));
  if (draw == 0) return book_->write_and_wait([&](Transaction& transaction) { transaction.cancel(id); });
  if (draw == 1) return book_->write_and_wait([&](Transaction& transaction) { transaction.confirm(id); });
  try {
    Transaction(*book_->read(), book_->store()).amend(id, changes, {});
    EXPECT_EQ(tasks_text(work_list()), tasks_text(list_)) << "a dry run changes the plan";
    book_->write([&](Transaction& transaction) { return transaction.amend(id, changes, {}); });
  } catch (const ConflictError&) {
    ++counts_["amendment that would strand goods"];
  }
}

void Company::post(const std::string& order, std::int64_t quantity, std::optional<int> at) {
  const ShipOptions options{Quantity::units(quantity), fmt::format("N{}", ++serial_),
                            at ? std::optional(*at - origin()) : std::nullopt};
  say(fmt::format("  post {} of {} as {}, at {}", quantity, order, options.reference, at.value_or(now_)));
  book_->write_and_wait([&](Transaction& transaction) {
    transaction.confirm(order);
    note_listed(transaction.ship(order, options).changes);
  });
}

/// A customer collects goods that lie at the hub, whoever they were meant for.
void Company::ship_early() {
  const book::RecordPtr order = any_open_order([&](const Record& own) {
    return own.site == "Hub" && floor_.stock[{own.site, own.item}] >= kOne;
  });
  if (!order) return;
  std::int64_t& there = floor_.stock[{order->site, order->item}];
  const std::int64_t quantity =
      random_.between(1, std::min(there / kOne, units(order->terms.quantity - order->shipped)));
  there -= quantity * kOne;
  has_news_ = true;
  post(order->terms.id, quantity);
}

void Company::post_by_mistake() {
  const book::RecordPtr order = any_open_order([](const Record&) { return true; });
  // With a note in the tray as well, the book would take goods that have left for goods that have not.
  if (!order || !unposted_.empty()) return;
  has_news_ = true;
  post(order->terms.id, random_.between(1, units(order->terms.quantity - order->shipped)));
  mistakes_.emplace_back(order->terms.id, fmt::format("N{}", serial_));
}

void Company::void_mistakes() {
  for (const auto& mistake : std::exchange(mistakes_, {})) {
    step("void", true, [&] {
      say("  " + mistake.second);
      has_news_ = true;
      book_->write_and_wait([&](Transaction& transaction) {
        note_listed(transaction.void_shipment(mistake.first, mistake.second).changes);
      });
    });
  }
}

void Company::post_late() {
  while (!unposted_.empty() && !::testing::Test::HasFailure()) {
    // Beside a mistaken shipment, the book lacks goods that are really there.
    step("late posting", !mistakes_.empty(), [&] {
      const Unposted note = unposted_.back();
      unposted_.pop_back();
      post(note.order, note.quantity, note.at);
    });
  }
}

void Company::release() {
  std::vector<Work> list = list_;
  std::erase_if(list, [](const Work& work) { return work.item.status > MoveStatus::frozen; });
  if (list.empty()) return;
  const Work& work = list[random_.below(std::ssize(list))];
  const std::string reference = fmt::format("W{}", ++serial_);
  say(fmt::format("  {} as {}", work.item.id, reference));
  book_->write([&](Transaction& transaction) { return transaction.release_move(work.item.id, reference); });
  (released_[reference] = work.task).id = reference;
}

/// A planner enters a work order that the plan does not have, whether or not there are parts or capacity for it.
void Company::release_own_order() {
  if (!habits_.lists_released) return;
  step("the ERP's own order", true, [&] {
    const std::string id = fmt::format("W{}", ++serial_);
    const int start = now_ + static_cast<int>(random_.between(1, 3 * kDay));
    const bool is_frame = random_.chance(0.5);
    Task& task = released_[id] = {id,
                                  "Works",
                                  "Works",
                                  is_frame ? "Frame" : "Rack",
                                  is_frame && is_factory() ? "welded" : "",
                                  start,
                                  random_.between(1, 20)};
    say("  " + task.text());
    send({{"released", released_table()}}, {});
    task.start = data_.next_start(task).value_or(start);
  });
}

void Company::unrelease() {
  if (released_.empty()) return;
  const std::string reference = released_.extract(released_.begin()).key();
  say("  " + reference);
  has_sent_tables_ = true;
  note_listed(book_->write([&](Transaction& transaction) { return transaction.unrelease_move(reference); }).changes);
}

void Company::disturb() {
  const std::int64_t draw = random_.below(3);
  if (draw == 0) {
    return step("plant down", true, [&] {
      days_down_.insert(today() + static_cast<int>(random_.between(1, 3)));
      send({{"limits", limits_table()}}, {});
    });
  }
  if (draw == 1) {
    for (auto& [shelf, quantity] : floor_.stock)
      quantity -= random_.chance(0.4) ? random_.between(0, quantity / kOne) * kOne : 0;
    ++counts_["stock lost"];
    say("stock lost");
    has_news_ = true;
    return count();
  }
  if (floor_.under_way.empty()) return;
  // Without ids, nothing tells apart the goods of one item that reach a site on one day.
  const Consignment late = floor_.under_way[random_.below(std::ssize(floor_.under_way))];
  const int day = day_of(late.arrives) + static_cast<int>(random_.between(1, 3));
  std::vector<Consignment> delayed;
  bool takes_fractions = false;  // only a count tells the book of those
  for (Consignment& goods : floor_.under_way) {
    if (goods.shelf != late.shelf || day_of(goods.arrives) != day_of(late.arrives)) continue;
    goods.arrives = is_factory() ? data_.hours(late.shelf.first).next_open((day - 1) * kDay + 1) : day * kDay;
    goods.has_date = true;
    for (const auto& [part, taken] : data_.inputs(goods.task)) takes_fractions = takes_fractions || taken % kOne != 0;
    delayed.push_back(goods);
  }
  say(fmt::format("{} for {} is late, until day {}", late.shelf.second, late.shelf.first, day));
  ++counts_["goods late"];
  has_news_ = true;
  if (!habits_.has_ids || takes_fractions || is_customer(late.shelf.first) || random_.chance(0.5)) return count();
  step("one late receipt", true, [&] { send({{"receipts", receipts_table(delayed)}}, {.merge = true}); });
}

/// A search's result is adopted some steps after it was found, or else at once.
void Company::replan() {
  step("replan", false, [&] {
    if (!proposal_) {
      const book::SearchStart start(*book_->read());
      plan::Improver improver(start.problem(), start.plan(), replan_random_.below(1000));
      for (int steps = 0; steps < 3; ++steps) improver.step({});
      proposal_ = start.proposal_for(improver.plan());
      if (replan_random_.chance(0.5)) return;
    }
    const Money before = book::plan_of(book_->image()).cost.total();
    const ReplanReport report = book::adopt_and_report(*book_, *std::exchange(proposal_, std::nullopt), false);
    say(fmt::format("  saves {}, with {} stale parts", report.saved(), report.stale_parts));
    counts_["cheaper plan"] += report.is_applied ? 1 : 0;
    counts_["stale plan"] += report.stale_parts > 0 ? 1 : 0;
    const Cost after = book::plan_of(book_->image()).cost;
    EXPECT_NEAR(report.before.total(), before, 1e-4);
    for (std::size_t n = 0; n < io::parts_of(after).size(); ++n)
      EXPECT_NEAR(io::parts_of(report.after)[n].second, io::parts_of(after)[n].second, 1e-4);
    EXPECT_TRUE(report.is_applied ? after.total() < before : after.total() == before);
    check_safety_stock_is_kept(shortfalls_);
  });
}

void Company::archive() {
  if (!mistakes_.empty()) return;  // an order that has been archived can't be opened again
  book_->archive(archives_.file(fmt::format("{}.book", ++serial_)));
}

std::vector<Company::Work> Company::work_list() {
  const auto state = book_->read();
  std::vector<Work> list;
  for (WorkItem& item : book::list_work(*state, {.limit = SIZE_MAX}).moves) {
    const int start = state->supply().origin() + item.start;
    if (start <= now_) continue;
    Task task{item.reference.empty() ? item.id : item.reference,
              item.site,
              item.to,
              item.item,
              item.recipe_or_mode,
              start,
              units(item.quantity)};
    EXPECT_TRUE(item.status == MoveStatus::blocked || start + item.finish - item.start == data_.finish(task))
        << task.text();
    list.push_back({std::move(task), std::move(item)});
  }
  return list;
}

Company::Shortfalls Company::shortfalls() {
  const auto state = book_->read();
  Shortfalls all;
  for (SafetyShortfall own : state->engine().safety_shortfalls()) {
    if (own.rebuilt) *own.rebuilt += state->supply().offset;
    all[{site_name(state->chain(), own.site), item_name(state->chain(), own.item)}] = own;
  }
  return all;
}

std::string Company::tasks_text(const std::vector<Work>& list) {
  std::string tasks;
  for (const Work& work : list) tasks += fmt::format("{} {}\n", work.task.text(), book::name_of(work.item.status));
  return tasks;
}

std::vector<book::RecordPtr> Company::open_orders() {
  std::vector<book::RecordPtr> orders = book_ ? book_->image().records : std::vector<book::RecordPtr>();
  std::erase_if(orders, [](const book::RecordPtr& order) { return !order->is_open(); });
  return orders;
}

/// Nobody touches an order whose delivery note is still in the tray.
book::RecordPtr Company::any_open_order(const std::function<bool(const Record&)>& fits) {
  std::vector<book::RecordPtr> orders = open_orders();
  std::erase_if(orders, [&](const book::RecordPtr& order) {
    return !fits(*order) || std::any_of(unposted_.begin(), unposted_.end(),
                                        [&](const Unposted& note) { return note.order == order->terms.id; });
  });
  return orders.empty() ? nullptr : orders[random_.below(std::ssize(orders))];
}

}  // namespace troth::testing
