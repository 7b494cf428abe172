// The published methods' rows of the method table.
#pragma once

#include "plan/methods.hpp"

namespace troth::plan {

/// The table, with them added. Given tables outside its problem, each throws InputError, naming the methods that fit.
std::vector<Method> with_published_methods(std::vector<Method> table);

}  // namespace troth::plan
