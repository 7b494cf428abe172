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

/// Each unit counts once: the goods that really exist carry out the whole work list, and keep every promise.
void Company::check_goods(const std::vector<Work>& list) {
  std::multimap<int, std::function<std::string(Floor&)>> future;
  std::map<std::pair<std::string, int>, std::pair<std::int64_t, std::int64_t>> loads;  // all, and released
  for (const Work& work : list) {
    const Task& task = work.task;
    if (work.item.status == MoveStatus::blocked) continue;
    future.emplace(task.start, [&](Floor& floor) { return floor.start(task); });
    if (task.site != task.to) continue;
    auto& [all, released] = loads[{task.site, day_of(task.start)}];
    all += task.quantity;
    released += work.item.status == MoveStatus::released ? task.quantity : 0;
  }
  for (const auto& [key, load] : loads)
    EXPECT_LE(load.first, std::max<std::int64_t>(capacity(key.first, key.second), load.second))
        << key.first << " on day " << key.second << '\n'
        << tasks_text(list);
  for (const book::RecordPtr& order : open_orders()) {
    std::vector<Line> owed = order->planned;
    for (const Unposted& note : unposted_) {
      if (note.order == order->terms.id && !note.is_counted)
        promise::take_earliest(owed, Quantity::units(note.quantity));
    }
    for (const Line& line : owed) {
      future.emplace(std::max(now_, line.period * kDay), [=](Floor& floor) {
        return floor.take({order->site, order->item}, units(line.quantity));
      });
    }
  }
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
      return std::tie(own.site, own.to, own.item, own.start) == std::tie(task.site, task.to, task.item, task.start) &&
             (may_be_larger ? own.quantity >= task.quantity : own.quantity == task.quantity);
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
