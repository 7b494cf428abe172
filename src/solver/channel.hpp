// Messages between a solver's worker and the process that started it. Both run the same program, so plain data crosses
// as it lies in memory.
#pragma once

#include <cstdint>
#include <cstring>
#include <optional>
#include <type_traits>
#include <vector>

#include "model/deadline.hpp"
#include "model/invariant.hpp"

namespace troth::solver {

/// Values are taken out in the order in which they were put in.
class Message {
 public:
  template <class Value>
  Message& put(const Value& value) {
    return append(&value, 1);
  }
  template <class Value>
  Message& put(const std::vector<Value>& values) {
    return put(values.size()).append(values.data(), values.size());
  }

  template <class Value>
  Value take() {
    Value value;
    extract(&value, 1);
    return value;
  }
  template <class Value>
  std::vector<Value> take_list() {
    std::vector<Value> values(take<std::size_t>());
    extract(values.data(), values.size());
    return values;
  }

  std::vector<char> bytes;

 private:
  template <class Value>
  Message& append(const Value* values, std::size_t count) {
    static_assert(std::is_trivially_copyable_v<Value>);
    const auto* first = reinterpret_cast<const char*>(values);
    bytes.insert(bytes.end(), first, first + count * sizeof(Value));
    return *this;
  }
  template <class Value>
  void extract(Value* values, std::size_t count) {
    const std::size_t size = count * sizeof(Value);
    TROTH_ASSERT(size <= bytes.size() - taken_);
    if (size > 0) std::memcpy(values, bytes.data() + taken_, size);
    taken_ += size;
  }

  std::size_t taken_ = 0;
};

/// These fail once the other end is closed or the deadline has passed. The socket is then of no more use.
bool send_message(int socket, const Message& message, const Deadline& deadline = {});
std::optional<Message> receive_message(int socket, const Deadline& deadline = {});

}  // namespace troth::solver
