// The company's shop: it starts what the work list says, and delivers as each site closes.
#include <fmt/core.h>
#include <gtest/gtest.h>

#include "simulation/company.hpp"

namespace troth::testing {

using book::Record;
using book::Transaction;

/// Of a site that orders are for.
int Company::next_closing() const {
  int next = today() * kDay;
  for (const char* site : {"Hub", "Town"}) {
    const int closing = data_.hours(site).closing(today()).value_or(next);
    if (closing > now_) next = std::min(next, closing);
  }
  return next;
}

/// Stops whenever a hold lapses, as that changes the work list.
void Company::work_until(int minute, bool is_careful) {
  while (now_ < minute && !::testing::Test::HasFailure()) {
    int next = std::min(minute, next_closing());
    for (const book::RecordPtr& order : open_orders()) next = std::min(next, order->expires.value_or(next));
    const std::vector<Work> list = list_;
    for (const Work& work : list) next = work.task.start > now_ ? std::min(next, work.task.start) : next;
    if (next == next_closing() && !unposted_.empty()) {
      post_late();
      continue;
    }
    step("work", false, [&] {
      now_ = next;
      const int from = origin();
      book_->write_and_wait([&](Transaction& transaction) { transaction.set_clock(now_ - from); });
      has_sent_tables_ = habits_.is_rolling && now_ % kDay == 0;
      floor_.receive(now_);
      for (const Work& work : list) {
        if (work.task.start == now_) start(work);
      }
      deliver(is_careful);
    });
  }
}

void Company::start(const Work& work) {
  const Task& task = work.task;
  released_.erase(task.id);
  if (work.item.status == MoveStatus::blocked) return;
  say("start " + task.text());
  EXPECT_EQ(floor_.start(task), "");
  if (!habits_.ships_on_dispatch || !is_customer(task.to)) return;
  for (const WorkItem::Served& served : work.item.orders) {
    const auto is_it = [&](const Record& own) {
      return own.terms.id == served.order && own.state == OrderState::promised;
    };
    if (served.is_gone || !any_open_order(is_it)) continue;
    // The book takes a shipment to be the order's earliest units, so those that left before are posted first.
    const book::RecordPtr order = any_open_order(is_it);
    if (order->planned.empty() || order->planned[0].period != day_of(floor_.under_way.back().arrives)) continue;
    floor_.under_way.back().quantity -= units(served.quantity);
    post(served.order, units(served.quantity));
  }
  EXPECT_GE(floor_.under_way.back().quantity, 0);
  if (floor_.under_way.back().quantity == 0) floor_.under_way.pop_back();
}

void Company::deliver(bool is_careful) {
  for (const book::RecordPtr& order : open_orders()) {
    const std::int64_t due = units(promise::total_by(order->planned, day_of(now_)));
    if (due == 0 || data_.hours(order->site).closing(day_of(now_)) != now_) continue;
    if (!is_careful && order->site == "Hub" && random_.chance(0.1)) {
      say("  nobody ships " + order->terms.id);
      has_news_ = true;
      continue;
    }
    EXPECT_EQ(floor_.take({order->site, order->item}, due * kOne), "") << order->terms.id;
    counts_["units delivered"] += static_cast<int>(due);
    if (is_careful || order->state == OrderState::held || random_.chance(0.85)) {
      post(order->terms.id, due);
    } else {
      say(fmt::format("  {} of {} leave without a note", due, order->terms.id));
      unposted_.push_back({order->terms.id, due, now_ - 1});
      has_news_ = true;
    }
  }
}

}  // namespace troth::testing
