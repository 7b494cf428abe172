#include "server/form.hpp"

#include <fmt/core.h>

#include "io/text/values.hpp"

namespace troth::server {
namespace {

constexpr std::size_t kMostParts = 500;
constexpr std::size_t kLongestBoundary = 70;

[[noreturn]] void reject_form() {
  throw InputError("the body is not a whole multipart form", "Send the files as multipart/form-data, as curl -F does.");
}

/// The value of `name` in a header like: form-data; name="a"; filename="b".
std::optional<std::string> attribute_of(std::string_view header, std::string_view name) {
  for (std::size_t at = header.find(';'); at != std::string_view::npos; at = header.find(';', at)) {
    const std::size_t equals = header.find('=', at);
    if (equals == std::string_view::npos) break;
    const bool is_wanted = io::lowered(io::trimmed(header.substr(at + 1, equals - at - 1))) == name;
    const bool is_quoted = header.substr(equals + 1).starts_with('"');
    const std::size_t first = equals + (is_quoted ? 2 : 1);
    at = header.find(is_quoted ? '"' : ';', first);
    if (is_wanted) return std::string(header.substr(first, at - first));
  }
  return std::nullopt;
}

void add_part(std::string_view part, io::Upload& upload, std::optional<io::NamedBytes>* shipments) {
  constexpr std::string_view kDisposition = "\r\ncontent-disposition:";
  const std::size_t end = part.find("\r\n\r\n");
  const std::string_view head = part.substr(0, end);
  const std::size_t first = io::lowered(head).find(kDisposition);
  if (end == std::string_view::npos || first == std::string::npos) reject_form();
  const std::string_view disposition = head.substr(first, head.find("\r\n", first + 2) - first);
  std::string content(part.substr(end + 4));
  if (const std::optional<std::string> file = attribute_of(disposition, "filename")) {
    io::NamedBytes given{file->substr(file->find_last_of("/\\") + 1), std::move(content)};
    const bool is_shipments = shipments != nullptr && !*shipments && attribute_of(disposition, "name") == "shipments";
    is_shipments ? void(*shipments = std::move(given)) : upload.files.push_back(std::move(given));
  } else {
    upload.settings[io::setting_name(attribute_of(disposition, "name").value_or(""))] = std::move(content);
  }
}

}  // namespace

bool is_form(const Request& request) {
  return io::lowered(request.header("content-type")).starts_with("multipart/form-data");
}

io::Upload parse_form(const Request& request, std::optional<io::NamedBytes>* shipments) {
  const std::string boundary = attribute_of(request.header("content-type"), "boundary").value_or("");
  if (!is_form(request) || boundary.empty() || boundary.size() > kLongestBoundary) reject_form();
  const std::string delimiter = "\r\n--" + boundary;
  std::string_view rest = request.body;
  const std::size_t first = rest.find(delimiter.substr(2));
  if (first == std::string_view::npos) reject_form();
  rest.remove_prefix(first + delimiter.size() - 2);
  io::Upload upload;
  for (std::size_t parts = 0; !rest.starts_with("--"); ++parts) {
    if (parts == kMostParts)
      throw HttpError(413, fmt::format("a form holds at most {} files and settings", kMostParts), "Send fewer.");
    const std::size_t end = rest.find(delimiter);
    if (end == std::string_view::npos) reject_form();
    add_part(rest.substr(0, end), upload, shipments);
    rest.remove_prefix(end + delimiter.size());
  }
  return upload;
}

}  // namespace troth::server
