#include "targets.hpp"

#include <zlib.h>

#include "io/chain/chain_reader.hpp"
#include "io/plans/plan_json.hpp"
#include "io/tables/sources.hpp"
#include "io/text/text.hpp"

namespace troth::fuzz {
namespace {

constexpr std::size_t kMostParts = 12;

std::vector<io::NamedBytes> parts_of(std::string_view input) {
  std::vector<io::NamedBytes> parts;
  while (input.starts_with("--- ") && parts.size() < kMostParts) {
    const std::size_t line_end = std::min(input.find('\n'), input.size() - 1);
    const std::size_t end = std::min(input.find("\n--- ", line_end + 1), input.size());
    const std::string_view name = input.substr(4, line_end - std::min<std::size_t>(line_end, 4));
    parts.push_back({std::string(name.substr(0, io::utf8_prefix(name))),
                     std::string(input.substr(line_end + 1, end - line_end - 1))});
    input.remove_prefix(std::min(end + 1, input.size()));
  }
  return parts;
}

void require_readable(const std::vector<Finding>& findings) {
  for (const Finding& finding : findings) {
    const std::string text = finding.text();
    if (finding.message.empty() || finding.mend.empty() || io::utf8_prefix(text) < text.size()) {
      throw std::logic_error("a finding can't be shown: " + text);
    }
  }
}

ChainPtr chain_of(std::span<const io::NamedBytes> files) {
  std::vector<Finding> findings;
  const io::Tables tables = io::parse_tables(files, findings);
  const LoadedChain loaded = io::read_chain(tables, {}, std::move(findings));
  require_readable(loaded.findings);
  return loaded.chain;
}

const Chain& usual_chain() {
  static const ChainPtr chain =
      chain_of(parts_of("--- settings.csv\nsetting,value\nstart,2027-03-01\nperiods,40\n--- "
                        "stock.csv\nsite,item,on_hand\nLyon,Tourer,1\nYork,0042,2"));
  return *chain;
}

template <class Read>
int accepted(Read read) {
  try {
    read();
    return 1;
  } catch (const InputError& error) {
    require_readable(error.findings());
    return 0;
  }
}

void append_number(std::string& out, std::size_t value, int bytes) {
  for (int n = 0; n < bytes; ++n) out += static_cast<char>(value >> (8 * n));
}

}  // namespace

int run_target(std::string_view target, std::string_view input) {
  std::vector<io::NamedBytes> files = parts_of(input);
  if (target == "json") files = {{"data.json", std::string(input)}};
  if (target == "workbook") files = {{"data.xlsx", files.empty() ? std::string(input) : zipped(files)}};
  if (files.empty()) files = {{"demand.csv", std::string(input)}};
  const ChainPtr own = chain_of(files);
  const Chain& chain = own ? *own : usual_chain();
  int count = own ? 1 : 0;
  count += accepted([&] {
    const LoadedOrders orders = io::parse_orders(chain, files.back().name, files.back().bytes);
    require_readable(orders.warnings);
    for (const OrderRow& row : orders.rows) require_readable(row.errors);
  });
  if (target == "json") count += accepted([&] { io::parse_plan(chain, "plan.json", input); });
  return count;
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
