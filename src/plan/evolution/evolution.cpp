#include "plan/evolution/evolution.hpp"

#include <fmt/core.h>

#include <algorithm>
#include <limits>

#include "plan/evolution/thread_pool.hpp"
#include "plan/methods.hpp"

namespace troth::plan::evolution {
namespace {

using Population = std::vector<Individual>;

/// Two generations of this many genes take 1 GB.
constexpr std::size_t kMostGenes = std::size_t{1} << 26U;
/// The score of a child that time left no room to breed.
constexpr Score kUnborn{std::numeric_limits<double>::infinity(), false};

/// Costs in a population differ by a few per cent, so a wheel in proportion to 1 / cost would hardly select at all.
/// Fitness here is 1 for the best, and a quarter for the median.
class RouletteWheel {
 public:
  explicit RouletteWheel(const Population& population) {
    std::vector<double> values;
    for (const Individual& individual : population) values.push_back(individual.score.value);
    std::sort(values.begin(), values.end());
    const double spread = values[values.size() / 2] - values.front() + 1e-9 * (1 + std::abs(values.front()));
    double total = 0;
    for (const Individual& individual : population) {
      const double distance = 1 + (individual.score.value - values.front()) / spread;
      fitness_.push_back(1 / (distance * distance));
      ends_.push_back(total += fitness_.back());
    }
  }

  std::size_t spin(Random& random) const {
    return std::upper_bound(ends_.begin(), ends_.end() - 1, random.fraction() * ends_.back()) - ends_.begin();
  }
  /// (best - own) / (best - mean) above the mean, and 1 below it.
  double rate_factor(std::size_t index) const {
    const double mean = ends_.back() / static_cast<double>(ends_.size());
    return fitness_[index] <= mean ? 1 : (1 - fitness_[index]) / (1 - mean);
  }

 private:
  std::vector<double> fitness_, ends_;
};

void breed(const Population& parents, const RouletteWheel& wheel, const Breeding& breeding, Species& species,
           Random& random, Genes& child) {
  // As in Srinivas and Patnaik, even the best keeps a little mutation.
  constexpr double kLeastMutation = 0.25;
  const std::size_t mother = wheel.spin(random);
  const std::size_t father = wheel.spin(random);
  const double own = breeding.adaptive ? wheel.rate_factor(mother) : 1;
  const double fitter = breeding.adaptive ? std::min(own, wheel.rate_factor(father)) : 1;
  child = parents[mother].genes;
  if (random.chance(breeding.crossover * fitter)) {
    std::uint64_t mask = 0;
    for (std::size_t gene = 0; gene < child.size(); ++gene, mask >>= 1U) {
      if (gene % 64 == 0) mask = random.next();
      child[gene] = (mask & 1U) != 0 ? parents[father].genes[gene] : child[gene];
    }
  }
  const double rate = breeding.mutation * std::max(own, kLeastMutation);
  for (std::size_t gene = 0; gene < child.size(); ++gene) {
    if (random.chance(rate)) child[gene] = species.redraw(gene, child[gene], random);
  }
}

const Individual& best_of(const Population& population) {
  return *std::min_element(population.begin(), population.end(),
                           [](const Individual& a, const Individual& b) { return a.score.beats(b.score); });
}

/// Penalties are not costs, so only the feasible count.
void report(Search& search, std::int64_t generation, const Population& population) {
  double total = 0;
  int count = 0;
  for (const Individual& individual : population) {
    if (!individual.score.is_feasible) continue;
    total += individual.score.value;
    ++count;
  }
  if (count == 0) return search.report(generation, std::nullopt, std::nullopt);
  search.report(generation, best_of(population).score.value, total / count);
}

}  // namespace

Breeding breeding_of(const Search& search, std::size_t genes) {
  const Breeding breeding{static_cast<std::size_t>(integer_parameter(search, "population", 2, 1'000'000)),
                          integer_parameter(search, "generations", 0, 1'000'000'000),
                          number_parameter(search, "crossover", 0, 1), number_parameter(search, "mutation", 0, 1)};
  if (breeding.population * genes > kMostGenes) {
    throw InputError(fmt::format("{} chromosomes of {} genes need too much memory", breeding.population, genes),
                     fmt::format("Give --population {} or less, or use --method auto.", kMostGenes / genes));
  }
  return breeding;
}

Individual evolve(Search& search, const Breeding& breeding, const std::function<std::unique_ptr<Species>()>& species) {
  std::vector<std::unique_ptr<Species>> breeders(std::min<std::size_t>(search.threads(), breeding.population));
  for (auto& breeder : breeders) breeder = species();
  ThreadPool pool(breeders.size());
  Random seeds(search.options().seed);
  Population parents(breeding.population);
  Population children(breeding.population);
  for (std::int64_t generation = 0; generation <= breeding.generations; ++generation) {
    const std::uint64_t seed = seeds.next();
    const RouletteWheel wheel(parents);
    pool.run(children.size(), [&](std::size_t index, std::size_t member) {
      Individual& child = children[index];
      Species& breeder = *breeders[member];
      Random random(Random(seed + index).next());
      if (index > 0 && search.should_stop()) {
        child.score = kUnborn;
      } else if (generation == 0) {
        child.genes = breeder.draw(index, random);
        child.score = breeder.repair(child.genes, random);
      } else if (index == 0) {
        child = best_of(parents);
      } else {
        breed(parents, wheel, breeding, breeder, random, child.genes);
        child.score = breeder.repair(child.genes, random);
      }
    });
    parents.swap(children);
    report(search, generation, parents);
    if (search.should_stop()) break;
  }
  return best_of(parents);
}

}  // namespace troth::plan::evolution
