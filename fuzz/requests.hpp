// Sends an input's parts to a server without a network, and holds it to what is true of every request.
//
// A part named like "POST /v1/orders" is a request, and its bytes are the body. Parts with other names are the files of
// a form for the request before them. A body that begins with "--" is a form that is written out. ${NAME} stands for
// the member of that name in the latest reply that had one, and ${} for the first member of the first thing in the
// latest list.
#pragma once

#include <set>
#include <string_view>

#include "server/routes.hpp"

namespace troth::fuzz {

enum class Start : std::uint8_t { without_book, with_factory };

/// Returns the routes that accepted a request. Throws std::logic_error where the server fails, hangs, refuses without
/// saying why, changes the book for a refusal, a look or a dry run, or leaves a book that fails its audit.
std::set<const server::Route*> send_requests(Start start, std::string_view input);

}  // namespace troth::fuzz
