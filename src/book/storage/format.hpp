// Decisions and snapshots as they are stored. docs/book.md describes the format; tests/book/*.sql hold to it.
#pragma once

#include <functional>

#include "book/storage/fields.hpp"

namespace troth::book {

/// Raise it with any change that an older Troth would misread, and go on reading the older formats.
inline constexpr int kFormat = 2;

/// `supply` is that in force after the decision. New tables are stored as their difference from those `before`.
std::string encode(const Event& event, const Supply& supply, const Supply* before = nullptr);
/// A snapshot is stored as the one decision that would make the image from nothing.
std::string encode(const Image& image);

/// For playing the log: leaves out answers and notes. `supply` is that in force before the decision.
Event decode_event(std::string_view text, const SupplyPtr& supply);
/// For an order's history: only the kind, the time, and what it says of that order.
Event decode_event_for(std::string_view text, std::string_view order);
/// The same for all the orders that are wanted.
Event decode_orders(std::string_view text, const std::function<bool(std::string_view)>& is_wanted);
/// Only its first line.
Event decode_head(std::string_view text);
Image decode_image(std::string_view text);

/// Of the text, the same on every platform and in every version.
std::uint64_t hash_of(std::string_view text);
std::uint64_t hash_of_terms(const BookedOrder& order);

/// A decision or snapshot of format 1, as format 2 would have it. In format_1.cpp.
std::string from_format_1(std::string_view text);

// In format_supply.cpp.
/// The lines from "supply" to "end".
std::string supply_text(const Supply& supply);
/// Whether only stock on hand, receipts, limits' values and resources' counts set the two apart.
bool differ_only_in_quantities(const Supply& a, const Supply& b);
SupplyPtr read_supply(std::string text);

}  // namespace troth::book
