// The part of the Transaction that takes, confirms and cancels orders.
#include <fmt/core.h>

#include "book/orders/transaction.hpp"
#include "book/storage/archive.hpp"
#include "book/storage/format.hpp"
#include "book/views/order_json.hpp"
#include "io/text/values.hpp"

namespace troth::book {

using namespace promise;

namespace {

constexpr std::size_t kLongestId = 200;
constexpr Minute kLongestHold = 366 * kMinutesPerDay;

std::uint64_t text_hash(const Columns& columns, std::optional<Minute> hold) {
  Writer writer;
  for (const auto& [name, value] : columns) {
    if (!io::trimmed(value).empty()) writer.cells(name, io::trimmed(value));
  }
  return hash_of(writer.take()) + hold.value_or(0);
}

std::uint64_t terms_hash(const Order& order, const Supply& supply, std::optional<Minute> hold) {
  const Record record = record_of(order, supply);
  const bool has_label = !order.customer().empty() && order.customer() != record.site;
  return hash_of_terms(record) + hold.value_or(0) + (has_label ? hash_of(order.customer()) : 0);
}

std::string_view id_in(const Columns& columns) {
  const auto found = columns.find("order");
  return found == columns.end() ? "" : io::trimmed(found->second);
}

}  // namespace

void throw_closed(const Record& record, std::string_view verb, const std::string& mend) {
  throw ConflictError(
      fmt::format("order {} is {}, so it can't be {}", in_quotes(record.terms.id), name_of(record.state), verb), mend);
}

void require_id(std::string_view id, const std::string& column) {
  const auto is_control = [](char c) { return static_cast<unsigned char>(c) < ' '; };
  if (!id.empty() && id.size() <= kLongestId && std::none_of(id.begin(), id.end(), is_control) &&
      io::utf8_prefix(id) == id.size())
    return;
  throw InputError({{.column = column,
                     .message = id.empty() ? "the id is missing" : in_quotes(id) + " can't serve as an id",
                     .mend = fmt::format("Give up to {} bytes of text, without control characters.", kLongestId)}});
}

std::vector<Order> parse_lines(const Chain& chain, std::span<const Columns> lines) {
  if (lines.empty()) throw InputError("the order has no lines", "Give at least one.");
  std::vector<Order> orders;
  for (const Columns& columns : lines) {
    orders.push_back(parse_order(chain, columns));
    if (id_in(columns).empty()) orders.back().id = std::to_string(orders.size());
  }
  for (const Order& order : orders) {
    if (order.group != orders[0].group)
      throw InputError({{.column = "group", .message = "the lines name different groups", .mend = "Give them one."}});
  }
  if (orders.size() > 1 && orders[0].group.empty()) {
    for (Order& order : orders) order.group = orders[0].id;
  }
  return orders;
}

std::vector<Finding> obstacles(const State& state, std::span<const Order> orders, std::optional<Minute> hold) {
  const Record* first = state.find(orders[0].id);
  for (const Order& order : orders) {
    const Record* record = state.find(order.id);
    if (record == nullptr && state.image().archived_ids &&
        is_archived(state.image(), record_of(order, state.supply()))) {
      return {{.column = "order",
               .message = fmt::format("order {} is closed, and has been archived", in_quotes(order.id)),
               .mend = "Look for it in the archive, or give this one an id of its own."}};
    }
    const bool is_retry = record != nullptr && first != nullptr && !record->is_demand &&
                          record->history[0] == first->history[0] &&
                          record->terms_hash == terms_hash(order, state.supply(), hold);
    if (is_retry || (record == nullptr && first == nullptr)) continue;
    return {{.column = "order",
             .message = fmt::format("the book has order {} already, from a different request",
                                    in_quotes(record != nullptr ? order.id : first->terms.id)),
             .mend = "Amend that order, or give this one an id of its own."}};
  }
  for (const Record* line : first == nullptr ? state.group(orders[0].group) : std::vector<const Record*>()) {
    if (!line->is_open()) continue;
    return {{.column = "group",
             .message = fmt::format("the group {} has been taken already", in_quotes(line->terms.group)),
             .mend = "Send all the lines of a group together, or give this one another group."}};
  }
  return {};
}

Taken Transaction::promise(std::span<const Columns> lines, const QuoteOptions& options, std::optional<Minute> hold) {
  return take(request(lines, hold), options, hold);
}

Taken Transaction::promise(std::span<const Order> orders, const QuoteOptions& options, std::optional<Minute> hold) {
  return take(request(orders, hold), options, hold);
}

Request Transaction::request(std::span<const Columns> lines, std::optional<Minute> hold) {
  // A retry is known by its text first, as tables that have moved on may no longer make sense of it.
  std::vector<std::uint64_t> hashes;
  std::vector<const Record*> known;
  for (const Columns& columns : lines) {
    require_id(id_in(columns), "order");
    hashes.push_back(text_hash(columns, hold));
    const Record* record = state_.find(id_in(columns));
    if (record != nullptr && record->text_hash == hashes.back()) known.push_back(record);
  }
  if (!known.empty() && known.size() == lines.size()) return {.first = first_answers(known)};
  return admit({parse_lines(state_.chain(), lines), std::move(hashes)}, hold);
}

Request Transaction::request(std::span<const Order> orders, std::optional<Minute> hold) {
  for (const Order& order : orders) require_id(order.id, "order");
  return admit({{orders.begin(), orders.end()}, std::vector<std::uint64_t>(orders.size())}, hold);
}

Request Transaction::admit(Request request, std::optional<Minute> hold) {
  const std::vector<Order>& orders = request.orders;
  if (hold && (*hold < 1 || *hold > kLongestHold))
    throw InputError(fmt::format("a hold can't last {} minutes", *hold), "Give from a minute to a year.");
  if (std::vector<Finding> found = obstacles(state_, orders, hold); !found.empty())
    throw ConflictError(std::move(found));
  if (state_.find(orders[0].id) == nullptr) return request;
  std::vector<const Record*> known;
  known.reserve(orders.size());
  for (const Order& order : orders) known.push_back(state_.find(order.id));
  return {.first = first_answers(known)};
}

Taken Transaction::take(Request request, const QuoteOptions& options, std::optional<Minute> hold) {
  if (request.first) return std::move(*request.first);
  const RollbackGuard guard(state_.engine());
  return enter_answers(request, state_.engine().answer(request.orders, options, true), hold);
}

Taken Transaction::enter_answers(const Request& request, std::vector<Answer> answers, std::optional<Minute> hold) {
  const std::vector<Order>& orders = request.orders;
  Taken taken{.answers = std::move(answers)};
  Event event{.kind = "promise"};
  std::vector<Record> records;
  for (std::size_t n = 0; n < orders.size(); ++n) {
    Record& record = records.emplace_back(record_of(orders[n], state_.supply()));
    record.terms_hash = terms_hash(orders[n], state_.supply(), hold);
    record.text_hash = request.text_hashes[n];
    record.lines = shifted(taken.answers[n].lines, state_.supply().offset);
    keep_reasons(record, taken.answers[n].reasons);
    if (!record.lines.empty()) {
      record.state = hold ? OrderState::held : OrderState::promised;
      if (hold) record.expires = expiry(*hold);
      restate(record);
    }
    taken.json.push_back(answer_json(state_.chain(), taken.answers[n], state_.shown(record)));
    event.answers[record.terms.id] = taken.json.back();
  }
  enter(std::move(event), std::move(records));
  return taken;
}

Taken Transaction::first_answers(std::span<const Record* const> records) {
  Taken taken{.is_retry = true};
  for (const Record* record : records) {
    const Sequence sequence = record->history[0];
    const std::string& id = record->terms.id;
    // A batch is one long decision. The second of its orders to be asked for has all of them read.
    const bool reads_all = last_read_.sequence == sequence;
    const auto read = [&](const Entry& entry) {
      Event first = decode_orders(entry.text, [&](std::string_view order) { return reads_all || order == id; });
      last_read_ = {sequence};
      for (const RecordPtr& then : first.records) {
        if (const auto answer = first.answers.find(then->terms.id); answer != first.answers.end())
          last_read_.by_order[answer->first] = {std::move(answer->second), then};
      }
    };
    if (!reads_all || !last_read_.by_order.contains(id)) {
      const bool is_own = !entries_.empty() && sequence >= entries_[0].sequence;
      is_own ? read(entries_[sequence - entries_[0].sequence]) : void(read_log(store_, sequence, sequence, read));
    }
    const auto found = last_read_.by_order.find(id);
    if (found == last_read_.by_order.end()) throw_damaged(store_.name(), "an order's answer is missing");
    taken.json.push_back(found->second.first);
    taken.answers.push_back(answer_in(taken.json.back(), state_.chain(), state_.shown(*found->second.second)));
  }
  return taken;
}

BookedOrder Transaction::confirm(const std::string& id) {
  const Record& record = state_.record(id);
  if (record.state == OrderState::held) {
    std::vector<Record> records;
    for (const Record* line : record.terms.group.empty() ? std::vector{&record} : state_.group(record.terms.group)) {
      if (line->state != OrderState::held) continue;
      records.push_back(*line);
      records.back().state = OrderState::promised;
      records.back().expires.reset();
    }
    enter({.kind = "confirm"}, std::move(records));
  } else if (record.state != OrderState::promised && record.state != OrderState::shipped) {
    throw_closed(record, "confirmed", "Place it again under a new id.");
  }
  return state_.shown(state_.record(id));
}

void Transaction::close(std::vector<Record> records) {
  const RollbackGuard guard(state_.engine());
  for (Record& record : records) release(state_.engine(), state_.supply(), record, OrderState::cancelled);
  if (records.empty()) return;
  state_.engine().rebuild_safety_stock();
  enter({.kind = "cancel"}, std::move(records));
}

BookedOrder Transaction::cancel(const std::string& id) {
  const Record& record = state_.record(id);
  if (record.state == OrderState::shipped)
    throw_closed(record, "cancelled", "Void a shipment that is wrong, or book a return as a receipt.");
  if (record.is_open()) close({record});
  return state_.shown(state_.record(id));
}

std::vector<BookedOrder> Transaction::cancel_group(const std::string& group) {
  const auto lines_now = [&] { return state_.group(group).empty() ? state_.lines_of(group) : state_.group(group); };
  std::vector<Record> open;
  for (const Record* line : lines_now()) {
    if (line->is_open()) open.push_back(*line);
  }
  close(std::move(open));
  std::vector<BookedOrder> lines;
  for (const Record* line : lines_now()) lines.push_back(state_.shown(*line));
  if (lines.empty()) throw UnknownOrderError("the book has no group " + in_quotes(group), "Check its name.");
  return lines;
}

}  // namespace troth::book
