// What the company checks after each step.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "book/places.hpp"
#include "book/state/audit.hpp"
#include "simulation/company.hpp"

namespace troth::testing {

void Company::note_listed(const std::vector<Redating>& changes) {
  for (const Redating& change : changes) {
    if (change.change == "slipped" && !change.reasons.empty()) listed_.insert(change.order.terms.id);
  }
}

/// Bad news is told: by the call that brings it, and by the feed, from which alone every promise can be known.
void Company::read_feed(bool may_slip) {
  const ChangePage page = book_->changes(feed_read_, SIZE_MAX, 0);
  const Period offset = origin() / kDay;
  feed_read_ = page.next;
  for (const PromiseChange& change : page.changes) {
    const std::string& id = change.order.terms.id;
    const std::vector<Line> lines = promise::shifted(change.order.lines, offset);
    say(fmt::format("  feed: {} {} [{}] {}", id, change.change, text_of(lines), change.reason));
    ++counts_["told: " + change.change];
    EXPECT_EQ(text_of(promise::shifted(change.before, offset)), text_of(told_[id])) << id;
    EXPECT_TRUE(change.change != "slipped" || (may_slip && listed_.contains(id))) << id << " slips";
    EXPECT_TRUE(change.change != "earlier" || promise::is_no_later(lines, told_[id])) << id;
    EXPECT_TRUE(change.change != "changed" && change.change != "withdrawn") << id << "'s row has not changed";
    told_[id] = lines;
  }
  const book::Image image = book_->image();
  for (const book::RecordPtr& order : image.records) {
    EXPECT_EQ(text_of(order->lines), text_of(told_[order->terms.id])) << order->terms.id << " has changed untold";
    EXPECT_TRUE(promise::is_no_later(order->planned, order->lines)) << order->terms.id;
  }
  EXPECT_NO_THROW(book::plan_of(image));
}

/// Only work that has started or is released may overload a limit or a machine.
void Company::check_capacity(const std::vector<Work>& list) {
  std::map<std::pair<std::string, int>, std::pair<std::int64_t, std::int64_t>> loads;  // all, and released
  Workload minutes;
  for (const Consignment& goods : floor_.under_way) {
    for (const auto& [shift, taken] : goods.workload) minutes[shift] += taken;
  }
  std::set<Workload::key_type> planned;
  for (const Work& work : list) {
    const Task& task = work.task;
    if (work.item.status == MoveStatus::blocked || task.site != task.to) continue;
    auto& [all, released] = loads[{task.site, day_of(task.start)}];
    all += task.quantity;
    released += work.item.status == MoveStatus::released ? task.quantity : 0;
  }
  for (const auto& [key, load] : loads)
    EXPECT_LE(load.first, std::max<std::int64_t>(capacity(key.first, key.second), load.second))
        << key.first << " on day " << key.second << '\n'
        << tasks_text(list);
  for (const auto& [lot, has_planned, has_released] : lots_of(list)) {
    for (const auto& [shift, taken] : data_.workload(lot)) {
      minutes[shift] += taken;
      if (has_planned) planned.insert(shift);
    }
  }
  for (const auto& shift : planned) {
    const auto& [machine, opens, closes] = shift;
    // The book counts work in process to the minute.
    EXPECT_LE(minutes[shift], data_.machines.at(machine) * (data_.hours(machine).minutes_within({opens, closes}) + 1))
        << machine << " from minute " << opens << '\n'
        << tasks_text(list);
  }
}

void Company::check_lots(const std::vector<Work>& list) {
  for (const auto& [lot, has_planned, has_released] : lots_of(list))
    EXPECT_TRUE(has_released || data_.way_of(lot).allows(lot.quantity)) << lot.text() << " breaks its lot rule";
}

std::vector<Company::Lot> Company::lots_of(const std::vector<Work>& list) {
  std::vector<Lot> lots;
  for (const Work& work : list) {
    if (work.item.status == MoveStatus::blocked) continue;
    lots.empty() || !is_same_lot(lots.back().task, work.task) ? void(lots.push_back({work.task}))
                                                              : void(lots.back().task.quantity += work.task.quantity);
    (work.item.status == MoveStatus::released ? lots.back().has_released : lots.back().has_planned) = true;
  }
  return lots;
}

/// The safety stock is really there at the day's end, but for what the book reports as short.
void Company::check_safety_stock(const Floor& floor, int day) {
  for (const auto& [shelf, wanted] : data_.safety_stock) {
    if (data_.hours(shelf.first).closing(day) <= now_) continue;
    const auto own = shortfalls_.find(shelf);
    const bool is_short = own != shortfalls_.end() && day < own->second.rebuilt.value_or(day + 1);
    EXPECT_GE(floor.stock.contains(shelf) ? floor.stock.at(shelf) : 0,
              wanted * kOne - (is_short ? own->second.quantity.millionths() : 0))
        << shelf.second << " at " << shelf.first << " on day " << day;
  }
}

/// A new order neither takes safety stock nor delays its rebuilding.
void Company::check_safety_stock_is_kept(const Shortfalls& before) {
  for (const auto& [shelf, own] : shortfalls()) {
    ASSERT_TRUE(before.contains(shelf)) << shelf.second << " at " << shelf.first;
    const SafetyShortfall& was = before.at(shelf);
    EXPECT_TRUE(own.quantity <= was.quantity && own.at_end <= was.at_end &&
                (!was.rebuilt || own.rebuilt <= was.rebuilt))
        << shelf.second << " at " << shelf.first;
  }
}

/// Each unit counts once: the goods that really exist carry out the whole work list, and keep every promise.
void Company::check_goods(const std::vector<Work>& list) {
  std::multimap<int, std::function<std::string(Floor&)>> future;
  for (const Lot& lot : lots_of(list))
    future.emplace(lot.task.start, [lot](Floor& floor) { return floor.start(lot.task); });
  for (const book::RecordPtr& order : open_orders()) {
    std::vector<Line> owed = order->planned;
    for (const Unposted& note : unposted_) {
      if (note.order == order->terms.id && !note.is_counted)
        promise::take_earliest(owed, Quantity::units(note.quantity));
    }
    for (const Line& line : owed) {
      const std::optional<int> leaves = data_.hours(order->site).closing(line.period);
      ASSERT_TRUE(leaves) << order->terms.id << " is delivered on a closed day";
      future.emplace(std::max(now_, *leaves), [=](Floor& floor) {
        return floor.take({order->site, order->item}, line.quantity.millionths());
      });
    }
  }
  const int last_day = origin() / kDay + book_->feed_end().supply->chain->periods();
  for (int day = today(); day <= last_day && is_factory(); ++day)
    future.emplace(day * kDay, [&, day](Floor& floor) { return check_safety_stock(floor, day), ""; });
  Floor floor = floor_;
  for (const auto& [minute, happen] : future) {
    floor.receive(minute);
    const std::string lacking = happen(floor);
    ASSERT_EQ(lacking, "") << "at minute " << minute << " of\n" << tasks_text(list);
  }
}

/// Released work stays put; and so does frozen work, but for what new tables or a shipment rule out.
void Company::check_fixed_work(const std::vector<Work>& before, const std::vector<Work>& after, bool may_be_cut) {
  const auto has = [](const std::vector<Work>& list, const Task& task, bool may_be_larger) {
    return std::any_of(list.begin(), list.end(), [&](const Work& work) {
      const Task& own = work.task;
      return is_same_lot(own, task) && (may_be_larger ? own.quantity >= task.quantity : own.quantity == task.quantity);
    });
  };
  for (const auto& [reference, task] : released_) {
    const auto is_it = [&, &wanted = task](const Work& work) {
      return work.task == wanted && work.item.status >= MoveStatus::released;
    };
    EXPECT_TRUE(std::any_of(after.begin(), after.end(), is_it)) << reference << " has not stayed put";
  }
  for (const Work& work : before) {
    if (work.item.status != MoveStatus::frozen || work.task.start <= now_ || may_be_cut) continue;
    EXPECT_TRUE(has(after, work.task, false)) << work.task.id << " was frozen";
  }
  for (const Work& work : after) {
    if (work.item.status != MoveStatus::frozen) continue;
    EXPECT_TRUE(has(before, work.task, true)) << work.task.id << " is added in the frozen zone";
  }
}

}  // namespace troth::testing
