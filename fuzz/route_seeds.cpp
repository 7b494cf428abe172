#include <fmt/core.h>

#include <sstream>

#include "seeds.hpp"
#include "server/routes.hpp"

namespace troth::fuzz {
namespace {

/// What suits the factory, by the name of a parameter or member. Any other gets a value of its type.
const std::map<std::string, std::string> kSamples{
    {"site", "Works"}, {"item", "Bike"},      {"due", "8"},           {"order", "S2"},
    {"orders", "S2"},  {"group", "G"},        {"resource", "Crew"},   {"shipment", "DN1"},
    {"unit", "dozen"}, {"method", "auto"},    {"time_limit", "0.05"}, {"search", "bike"},
    {"state", "held"}, {"status", "planned"}, {"outcome", "split"},   {"concern", "late"},
    {"sort", "-due"},  {"activity", "make"},  {"work", "buy"},        {"shift", "1800"},
    {"by", "30h"},     {"follow", "UTC"},     {"name", "stock.csv"},  {"through", "${sequence}"}};

struct Member {
  std::string name;
  std::string type;
  bool is_required = false;
};

std::vector<Member> members_of(const std::string& schema_name) {
  std::vector<Member> members;
  for (const server::Schema& schema : server::schemas()) {
    std::istringstream words(schema.name == schema_name ? schema.members : "");
    for (std::string word; words >> word;) {
      const std::size_t colon = word.find(':');
      if (colon == std::string::npos) {
        for (Member& member : members_of(word)) members.push_back(std::move(member));
        continue;
      }
      const std::string type = word.substr(colon + 1);
      members.push_back(
          {word.substr(0, word.find_first_of("?:")), type.substr(0, type.find('|')), word[colon - 1] != '?'});
    }
  }
  return members;
}

std::string sample_of(const Member& member) {
  if (const auto found = kSamples.find(member.name); found != kSamples.end()) return found->second;
  if (member.type.find(',') != std::string::npos) return member.type.substr(member.type.rfind(',') + 1);
  return member.type == "boolean" ? "true" : member.type == "scalar" ? "1" : "2";
}

std::string object_of(const std::vector<Member>& members, const std::string& extra, int turn);

std::string json_of(const Member& member, int turn) {
  if (member.type.starts_with("[]")) return "[" + json_of({member.name, member.type.substr(2)}, turn) + "]";
  if (const std::vector<Member> own = members_of(member.type); !own.empty()) return object_of(own, own[0].name, turn);
  if (member.type == "object") return "{}";
  if (member.name == "order") return fmt::format("\"N{}\"", turn);
  const bool is_bare = member.type == "integer" || member.type == "number" || member.type == "boolean";
  return is_bare ? sample_of(member) : '"' + sample_of(member) + '"';
}

/// With the members that it must have, and one more.
std::string object_of(const std::vector<Member>& members, const std::string& extra, int turn) {
  std::string text;
  for (const Member& member : members) {
    // An order needs a site and a due date here, though not in every book; and a solver should not take its usual time.
    const bool is_usual = member.name == "site" || member.name == "due" || member.name == "time_limit";
    if (member.is_required || is_usual || member.name == extra)
      text += fmt::format("{}\"{}\": {}", text.empty() ? "" : ", ", member.name, json_of(member, turn));
  }
  return "{" + text + "}";
}

std::string request_for(const server::Route& route, const std::string& parameter, const std::string& member, int turn) {
  std::string target = route.path;
  if (const std::size_t open = target.find('{'); open != std::string::npos)
    target.replace(open, target.find('}') + 1 - open, "${}");
  std::string text = "--- " + route.method + " " + target;
  char mark = '?';
  for (const server::Parameter& own : route.parameters) {
    if (own.is_required || own.name == parameter || own.name == "time_limit")
      text += std::exchange(mark, '&') + own.name + "=" + sample_of({own.name, own.type});
  }
  if (route.takes == "file")
    return text +
           "\n--- settings.csv\nsetting,value\nstart,2027-03-02\nperiods,14\n--- "
           "stock.csv\nsite,item,on_hand\nWorks,Bike,5\n";
  const std::string schema = route.takes.substr(0, route.takes.find('?'));
  return text + "\n" + (schema.empty() ? "" : object_of(members_of(schema), member, turn) + "\n");
}

std::string seed_for(const server::Route& route) {
  // The list that a path's parameter comes from is asked for each time, as replies have lists of their own.
  const std::size_t open = route.path.find("/{");
  const std::string list = open == std::string::npos ? "" : "--- GET " + route.path.substr(0, open) + "\n";
  int turn = 0;
  std::string seed = "--- GET /v1/book\n" + list + request_for(route, "", "", turn);
  for (const server::Parameter& parameter : route.parameters) {
    if (!parameter.is_required) seed += list + request_for(route, parameter.name, "", ++turn);
  }
  for (const Member& member : members_of(route.takes.substr(0, route.takes.find('?')))) {
    if (!member.is_required) seed += list + request_for(route, "", member.name, ++turn);
  }
  return seed;
}

}  // namespace

std::vector<io::NamedBytes> route_seeds() {
  std::vector<io::NamedBytes> seeds;
  for (const server::Route& route : server::routes()) seeds.push_back({"route-" + route.name, seed_for(route)});
  return seeds;
}

}  // namespace troth::fuzz
