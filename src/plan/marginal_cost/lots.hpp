// Lee and Han's problem: lots of several items that leave one plant in shared containers, and what they cost.
#pragma once

#include "model/problem.hpp"

namespace troth::plan::marginal_cost {

/// By item, then by period of arrival from 1; in grains.
using Grid = std::vector<std::vector<std::int64_t>>;
/// Room in a container: a grain count times a size in millionths.
using Load = __int128;

struct Product {
  Operation make;
  Operation ship;
  Money setup = 0;
  Money holding = 0;  // for a grain
  Load size = 0;      // of a grain
};

class LotSizing {
 public:
  /// Throws Misfit.
  explicit LotSizing(const Problem& problem);

  Period periods() const { return chain_.periods(); }
  const std::vector<Product>& products() const { return products_; }
  /// What opening stock and receipts leave to be made.
  const Grid& demand() const { return demand_; }
  /// Why no plan meets the demand; empty where one does.
  std::vector<std::string> shortages() const;

  Load load_in(const Grid& lots, Period period) const;
  Money freight(Load load) const;
  /// What the last container holds, and the room left in it. Both are 0 where it is full.
  Load part_load(Load load) const { return load % container_; }
  Load spare_room(Load load) const { return (container_ - part_load(load)) % container_; }
  /// Set-ups, freight and the holding of what is made ahead: all that lots can change.
  Money cost_of(const Grid& lots) const;
  Plan plan_of(const Grid& lots) const;
  Grid lots_of(const Plan& plan) const;

 private:
  void read_product(ItemId item, std::vector<std::int64_t> wanted);

  const Problem& problem_;
  const Chain& chain_;
  std::int64_t grain_;
  Load container_ = 1;
  std::vector<Product> products_;
  Grid demand_;
};

}  // namespace troth::plan::marginal_cost
