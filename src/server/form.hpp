// Uploads, as a browser's form or `curl -F` sends them.
#pragma once

#include "io/tables/sources.hpp"
#include "server/http.hpp"

namespace troth::server {

bool is_form(const Request& request);
/// A multipart/form-data body: a part with a file name is a file, and any other a setting. Throws InputError.
/// Where `shipments` is given, it gets the file whose part has that name.
io::Upload parse_form(const Request& request, std::optional<io::NamedBytes>* shipments = nullptr);

}  // namespace troth::server
