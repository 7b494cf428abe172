// Checks the minutes that moves take of each resource, shift by shift.
#include <fmt/core.h>

#include "check/audit.hpp"

namespace troth::check {

void Audit::work(const Operation& make, Quantity quantity, const std::vector<OpeningHours::Span>& shifts) {
  double length = 0;
  for (const OpeningHours::Span& shift : shifts) length += static_cast<double>(shift.closes - shift.opens);
  for (const Routing& row : make.terms().routing) {
    const double each = row.seconds.value() / make.terms().yield.value() / 60;
    for (const OpeningHours::Span& shift : shifts) {
      const double share = static_cast<double>(shift.closes - shift.opens) / length;
      ShiftLoad& load = shift_loads[{row.resource, shift.opens}];
      load.shift = shift;
      load.minutes += share * (each * quantity.value() + row.setup_seconds.value() / 60);
      load.forgiven = std::max(load.forgiven, share * each * forgiven.value());
    }
  }
}

void check_resources(Audit& audit) {
  constexpr double kRounding = 1e-4;  // minutes
  const Chain& chain = audit.chain;
  for (const auto& [key, load] : audit.shift_loads) {
    const Resource& resource = chain.resources[key.first];
    const auto first = static_cast<Minute>(audit.hours_at(resource.site).first_minute(load.shift));
    double given = resource.count.value() *
                   static_cast<double>(audit.hours(resource.calendar).worked(load.shift.opens, load.shift.closes));
    for (const Resource::Overload& firm : resource.overloads) {
      if (firm.shift == first) given = std::max(given, firm.minutes);
    }
    if (load.minutes <= given + kRounding + load.forgiven) continue;
    audit.fault("resource",
                fmt::format("{} at {} gives {:.10g} minutes in the shift from {}, but the plan takes {:.10g}",
                            resource.name, chain.site_names[resource.site], given,
                            chain.calendar().start_moment(static_cast<Minute>(load.shift.opens)), load.minutes));
  }
}

}  // namespace troth::check
