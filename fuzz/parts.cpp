#include "parts.hpp"

#include <zlib.h>

#include "io/text/text.hpp"

namespace troth::fuzz {
namespace {

constexpr std::size_t kMostParts = 60;

void append_number(std::string& out, std::size_t value, int bytes) {
  for (int n = 0; n < bytes; ++n) out += static_cast<char>(value >> (8 * n));
}

}  // namespace

std::vector<io::NamedBytes> parts_of(std::string_view input) {
  std::vector<io::NamedBytes> parts;
  while (input.starts_with("--- ") && parts.size() < kMostParts) {
    const std::size_t line_end = std::min(input.find('\n'), input.size() - 1);
    const std::size_t end = std::min(input.find("\n--- ", line_end), input.size());
    const std::string_view name = input.substr(4, line_end - std::min<std::size_t>(line_end, 4));
    parts.push_back({std::string(name.substr(0, io::utf8_prefix(name))),
                     std::string(input.substr(line_end + 1, end - std::min(end, line_end + 1)))});
    input.remove_prefix(std::min(end + 1, input.size()));
  }
  return parts;
}

std::string zipped(std::span<const io::NamedBytes> parts) {
  using namespace std::string_literals;
  std::string archive;
  std::string directory;
  for (const io::NamedBytes& part : parts) {
    std::string fields = "\x14\0\0\0\0\0\0\0\x21\0"s;  // version, flags, method, time and date
    append_number(fields, crc32_z(0, reinterpret_cast<const Bytef*>(part.bytes.data()), part.bytes.size()), 4);
    append_number(fields, part.bytes.size(), 4);
    append_number(fields, part.bytes.size(), 4);
    append_number(fields, part.name.size(), 4);  // and no extra field
    directory.append("PK\x01\x02\x14\0"s).append(fields).append(10, '\0');
    append_number(directory, archive.size(), 4);
    directory += part.name;
    archive.append("PK\x03\x04").append(fields).append(part.name).append(part.bytes);
  }
  std::string end = "PK\x05\x06\0\0\0\0"s;
  append_number(end, parts.size(), 2);
  append_number(end, parts.size(), 2);
  append_number(end, directory.size(), 4);
  append_number(end, archive.size(), 6);  // and no comment
  return archive + directory + end;
}

}  // namespace troth::fuzz
