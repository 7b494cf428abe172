#include "targets.hpp"

#include "io/chain/chain_reader.hpp"
#include "io/plans/plan_json.hpp"
#include "io/tables/sources.hpp"
#include "io/text/text.hpp"
#include "parts.hpp"
#include "requests.hpp"

namespace troth::fuzz {
namespace {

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

}  // namespace

int run_target(std::string_view target, std::string_view input) {
  if (target == "api" || target == "book") {
    const Start start = target == "api" ? Start::with_factory : Start::without_book;
    return static_cast<int>(send_requests(start, input).size());
  }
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

}  // namespace troth::fuzz
