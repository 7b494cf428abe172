// The engine of both genetic methods: roulette selection, uniform crossover and uniform mutation, at fixed rates or at
// Srinivas and Patnaik's adaptive ones. Each child has a seed of its own, so the threads that breed it make no
// difference to the result.
#pragma once

#include <functional>
#include <memory>

#include "model/random.hpp"
#include "plan/search.hpp"

namespace troth::plan::evolution {

using Genes = std::vector<std::int64_t>;

struct Score {
  double value = 0;  // the cost, plus a penalty for whatever the repair could not mend
  bool is_feasible = false;
  bool beats(const Score& other) const { return is_feasible != other.is_feasible ? is_feasible : value < other.value; }
};

struct Individual {
  Genes genes;
  Score score;
};

/// What a chromosome means. Each thread has its own, which may keep scratch space, but nothing from one call may change
/// the result of the next.
class Species {
 public:
  virtual ~Species() = default;
  /// The chromosome with this place in the first population.
  virtual Genes draw(std::size_t index, Random& random) = 0;
  /// A uniform draw from the gene's range.
  virtual std::int64_t redraw(std::size_t gene, std::int64_t value, Random& random) = 0;
  virtual Score repair(Genes& genes, Random& random) = 0;
};

struct Breeding {
  std::size_t population = 0;
  std::int64_t generations = 0;
  double crossover = 0;   // the chance that a child has two parents
  double mutation = 0;    // the chance for each gene
  bool adaptive = false;  // both shrink as a parent's fitness rises from the mean to the best
};

/// From the parameters population, generations, crossover and mutation. Throws InputError, also where so many
/// chromosomes of this length would not fit in memory.
Breeding breeding_of(const Search& search, std::size_t genes);

/// The best individual of any generation. Reports each generation's best and mean cost to `search`.
Individual evolve(Search& search, const Breeding& breeding, const std::function<std::unique_ptr<Species>()>& species);

}  // namespace troth::plan::evolution
