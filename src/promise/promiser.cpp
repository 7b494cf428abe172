#include "promise/batch/batch.hpp"

namespace troth {

class Promiser::State : public promise::PromiseEngine {
 public:
  using PromiseEngine::PromiseEngine;
};

Promiser::Promiser(ChainPtr chain) : state_(std::make_unique<State>(std::move(chain))) {}
Promiser::~Promiser() = default;
Promiser::Promiser(Promiser&& other) noexcept = default;
Promiser& Promiser::operator=(Promiser&& other) noexcept = default;

Answer Promiser::quote(const Order& order, const QuoteOptions& options) {
  return std::move(quote_group({&order, 1}, options)[0]);
}

Answer Promiser::promise(const Order& order, const QuoteOptions& options) {
  return std::move(promise_group({&order, 1}, options)[0]);
}

std::vector<Answer> Promiser::quote_group(std::span<const Order> orders, const QuoteOptions& options) {
  return state_->answer(orders, options, false);
}

std::vector<Answer> Promiser::promise_group(std::span<const Order> orders, const QuoteOptions& options) {
  return state_->answer(orders, options, true);
}

BatchAnswers Promiser::promise_batch(std::span<const Order> orders, const QuoteOptions& options) {
  return promise::promise_batch(*state_, orders, options);
}

std::vector<Availability> Promiser::available_to_promise(SiteId site, ItemId item, const QuoteOptions& options) {
  return state_->available(site, item, options);
}

Plan Promiser::plan() const { return state_->plan(); }

std::vector<Promise> Promiser::promises() const { return {state_->promises().begin(), state_->promises().end()}; }

const std::vector<Finding>& Promiser::warnings() const { return state_->warnings(); }

}  // namespace troth
