#include "promise/repair/keep.hpp"

#include <numeric>

#include "model/task.hpp"
#include "promise/repair/release.hpp"
#include "quote/reasons/explain.hpp"

namespace troth::promise {

using namespace quote;

namespace {

constexpr std::size_t kMostLotsToShareInTurn = 20'000;

void sort_by_rank(std::vector<Job*>& jobs) {
  std::sort(jobs.begin(), jobs.end(), [](const Job* a, const Job* b) {
    return std::pair(a->standing.rank(), a->first_claim) < std::pair(b->standing.rank(), b->first_claim);
  });
  jobs.erase(std::unique(jobs.begin(), jobs.end()), jobs.end());
}

/// For each item, one that stands for all those joined to it by bills of materials.
std::vector<ItemId> families_of(const Chain& chain) {
  std::vector<ItemId> parent(chain.items.size());
  std::iota(parent.begin(), parent.end(), 0);
  const auto root = [&](ItemId item) {
    while (parent[item] != item) item = parent[item] = parent[parent[item]];
    return item;
  };
  for (ItemId item = 0; item < parent.size(); ++item) {
    for (const Component& part : chain.parts_of(item)) parent[root(part.item)] = root(item);
  }
  for (ItemId item = 0; item < parent.size(); ++item) parent[item] = root(item);
  return parent;
}

}  // namespace

Job& PromiseKeeper::job(std::string_view id) {
  const Promise* promise = engine_.find(id);
  const auto [at, is_new] = jobs_.try_emplace(promise);
  Job& made = at->second;
  if (!is_new) return made;
  made = {promise, standings_(id), engine_.first_claim(id), {&made}};
  if (made.standing.group.empty()) return made;
  if (!groups_) {
    groups_.emplace();
    for (const Promise& other : engine_.promises()) {
      if (!other.order.partial) (*groups_)[standings_(other.order.id).group].push_back(&other);
    }
  }
  for (const Promise* other : (*groups_)[made.standing.group]) {
    if (other != promise && !promise->order.partial) made.together.push_back(&job(other->order.id));
  }
  return made;
}

std::vector<Job*> PromiseKeeper::jobs() {
  std::vector<Job*> all;
  all.reserve(jobs_.size());
  for (auto& [promise, own] : jobs_) all.push_back(&own);
  sort_by_rank(all);
  return all;
}

Amount PromiseKeeper::lack(const Job& job, std::size_t line) const {
  std::vector<Drop> drops;
  ledger_.list_drops(job.first_claim + static_cast<ClaimId>(line), drops);
  Amount left = job.promise->lines[line].quantity.millionths();
  for (const Drop& drop : drops) left -= drop.amount;
  return left > forgiven(ledger_) / 2 ? left : 0;
}

Lines PromiseKeeper::shortfall(const Job& job) const {
  Lines lines;
  for (std::size_t line = 0; line < job.promise->lines.size(); ++line)
    add_line(lines, {job.promise->lines[line].period, Quantity::from_millionths(lack(job, line))});
  return lines;
}

bool PromiseKeeper::could_gain(const Job& job) const {
  const Lines lines = shortfall(job);
  return !lines.empty() && lines.back().period >= open(*job.promise);
}

SupplySearch::Result PromiseKeeper::deliver(ClaimId claim, Period first, Period last, Amount wanted, int round) {
  task::check();
  SupplySearch& search = engine_.search();
  const SupplySearch::Limits usual =
      search.set_limits(deadline_.passed() ? SupplySearch::Limits{.replanning = 0} : SupplySearch::Limits{deadline_});
  const SupplySearch::Result result = search.deliver(claim, first, last, wanted, round);
  search.set_limits(usual);
  return result;
}

/// False where it is proven that the job would get no more if all the others gave way, so that they need not try.
bool PromiseKeeper::could_be_helped(Job& job) {
  if (!could_gain(job) || deadline_.passed()) return false;
  const Promise& promise = *job.promise;
  if (!bare_) {
    bare_ = std::make_unique<Ledger>(engine_.chain());
    bare_->set_now(ledger_.now());
    for (const Arc* arc : ledger_.used_arcs()) {
      for (const Lot& lot : ledger_.lots(*arc)) {
        const Arc* own =
            lot.start <= ledger_.now() ? bare_->network().arc_of(arc->operation.move(lot.start, {})) : nullptr;
        if (own != nullptr) bare_->change_lot(*own, lot.start, lot.amount);
      }
    }
    bare_->commit();
    bare_search_ = std::make_unique<SupplySearch>(*bare_);
  }
  const Lines lacking = shortfall(job);
  const Lines delivered = engine_.deliveries(promise.order.id);
  const Period last = lacking.back().period;
  const Period first = open(promise);
  if (!job.most_alone) {
    // Goods that the plan delivered in the past are free in the bare one, which only makes this larger.
    const Ledger::Mark mark = bare_->mark();
    const auto alone = bare_search_->deliver(bare_->add_claim(promise.order, first, last), first, last,
                                             total_of(promise.lines).millionths(), 0);
    bare_->roll_back(mark);
    bare_search_->forget_dead_ends();
    job.most_alone = {last, alone.is_most ? alone.amount : kPlenty};
  }
  const Amount has = (total_by(delivered, last) - total_by(delivered, first - 1)).millionths();
  const bool is_hopeless =
      lacking.size() == 1 && job.most_alone->first == last &&
      job.most_alone->second < has + (promise.order.partial ? ledger_.grain() : lacking[0].quantity.millionths());
  job.is_proven = job.is_proven || is_hopeless;
  return !is_hopeless;
}

PromiseKeeper::Score PromiseKeeper::score(const std::vector<Job*>& jobs) const {
  Score short_by;
  for (const Job* job : jobs) short_by[job->standing.priority] += total_of(shortfall(*job)).millionths();
  return short_by;
}

int PromiseKeeper::compare(const Score& a, const Score& b) {
  Score more = a;
  for (const auto& [priority, amount] : b) more[priority] -= amount;
  for (const auto& [priority, amount] : more) {
    if (std::abs(amount) > 100) return amount < 0 ? -1 : 1;
  }
  return 0;
}

void PromiseKeeper::release(Job& job) {
  std::vector<Drop> drops;
  for (ClaimId line = 0; line < job.promise->lines.size(); ++line) ledger_.list_drops(job.first_claim + line, drops);
  for (auto drop = drops.rbegin(); drop != drops.rend() && drop->period >= open(*job.promise); ++drop)
    free_drop(ledger_, *drop);
}

/// Serves as much as it can of each line by that line's period. True if none is left short.
bool PromiseKeeper::fill(Job& job) {
  bool is_full = true;
  job.is_proven = job.promise->order.partial;
  for (std::size_t line = 0; line < job.promise->lines.size(); ++line) {
    const Amount wanted = lack(job, line);
    if (wanted == 0) continue;
    const ClaimId id = job.first_claim + static_cast<ClaimId>(line);
    const Claim claim = ledger_.claim(id);
    SupplySearch::Result got{0, true};
    if (const Period first = open(*job.promise); claim.last >= first)
      got = deliver(id, std::max(claim.first, first), claim.last, wanted, 0);
    if (got.amount == wanted) continue;
    is_full = false;
    job.is_proven = job.is_proven && got.is_most;
  }
  return is_full;
}

/// True where the job can't be made whole, not even with the `taken` units that another job has had for a trial.
bool PromiseKeeper::is_out_of_reach(Job& job, Amount taken) {
  const auto lack = [&] { return total_of(shortfall(job)).millionths(); };
  const Amount before = lack();
  if (!job.promise->order.partial || before <= taken) return false;
  const Ledger::Mark mark = ledger_.mark();
  const bool is_short = !fill(job) && job.is_proven && lack() > taken;
  ledger_.roll_back(mark);
  return is_short;
}

/// Serves each of the jobs whole or not at all, and returns those left out that take parts.
///
/// Only a search of the whole plan may show that a job can't be whole, and taking its part back would end that proof.
/// So the part stays for as long as it shows the same of the next jobs, which then takes a few steps each.
std::vector<Job*> PromiseKeeper::keep_whole(std::span<Job* const> jobs) {
  std::vector<Job*> failed;
  Ledger::Mark mark;
  Amount taken = 0;  // since the mark, by a job that has failed
  for (Job* job : jobs) {
    task::advance();
    if (taken > 0 && is_out_of_reach(*job, taken)) {
      failed.push_back(job);
      continue;
    }
    if (std::exchange(taken, 0) > 0) ledger_.roll_back(mark);
    mark = ledger_.mark();
    const Quantity lacked = total_of(shortfall(*job));
    const bool is_whole =
        std::all_of(job->together.begin(), job->together.end(), [&](Job* line) { return fill(*line); });
    if (!is_whole && job->is_proven) taken = (lacked - total_of(shortfall(*job))).millionths();
    if (!is_whole && taken == 0) ledger_.roll_back(mark);
    engine_.search().keep_dead_ends();
    if (is_whole) continue;
    if (job->promise->order.partial) {
      failed.push_back(job);
    } else {
      for (Job* line : job->together) release(*line);
    }
  }
  if (taken > 0) ledger_.roll_back(mark);
  return failed;
}

/// Within one priority, whole promises come before parts of promises, so that as few orders slip as may be.
void PromiseKeeper::keep(std::vector<Job*> jobs) {
  sort_by_rank(jobs);
  task::begin(Task::Stage::planning, jobs.size());
  engine_.search().forget_dead_ends();
  for (auto first = jobs.begin(); first != jobs.end();) {
    const auto end = std::find_if(
        first, jobs.end(), [&](const Job* job) { return job->standing.priority != (*first)->standing.priority; });
    for (Job* own : keep_whole({std::exchange(first, end), end})) fill(*own);
    engine_.search().keep_dead_ends();
  }
}

/// Releases the jobs and serves them again in turn; takes that back, and returns false, unless it keeps more.
bool PromiseKeeper::keep_again(std::vector<Job*> jobs, bool on_a_tie) {
  for (std::size_t n = jobs.size(); n-- > 0;)
    jobs.insert(jobs.end(), jobs[n]->together.begin() + 1, jobs[n]->together.end());
  sort_by_rank(jobs);
  const Score before = score(jobs);
  const Ledger::Mark mark = ledger_.mark();
  const Load store_excess = ledger_.store_excess();
  std::for_each(jobs.rbegin(), jobs.rend(), [&](Job* own) { release(*own); });
  keep(jobs);
  const bool stands = compare(score(jobs), before) < (on_a_tie ? 1 : 0) && ledger_.store_excess() <= store_excess;
  if (!stands) ledger_.roll_back(mark);
  return stands;
}

/// The cut fell on whatever left last. Orders for the same goods that rank below a short one take their turn again.
void PromiseKeeper::share_supply() {
  std::vector<Job*> short_jobs = jobs();
  std::erase_if(short_jobs, [&](const Job* own) { return !could_gain(*own); });
  if (short_jobs.empty()) return;
  const std::vector<ItemId> family = families_of(engine_.chain());
  std::vector<Kin> in_turn;
  std::vector<std::int32_t> place_of(family.size(), kNone);  // in `in_turn`, by family
  for (Job* own : short_jobs) {
    std::int32_t& place = place_of[family[own->promise->order.item]];
    if (place == kNone) place = static_cast<std::int32_t>(in_turn.size());
    (place == in_turn.size() ? in_turn.emplace_back() : in_turn[place]).short_jobs.push_back(own);
  }
  for (const Promise& promise : engine_.promises()) {
    const std::int32_t place = place_of[family[promise.order.item]];
    if (place == kNone || promise.lines.empty() || promise.lines.back().period < open(promise)) continue;
    const auto rank = standings_(promise.order.id).rank();
    if (rank > in_turn[place].short_jobs[0]->standing.rank()) in_turn[place].rivals.emplace_back(rank, &promise);
  }
  for (Kin& kin : in_turn)
    std::stable_sort(kin.rivals.begin(), kin.rivals.end(),
                     [](const auto& a, const auto& b) { return a.first > b.first; });
  // Each turn ends with a search of the whole plan, so in a large one all the goods take theirs at once.
  if (ledger_.lot_count() > kMostLotsToShareInTurn) return share_among(in_turn);
  for (const Kin& kin : in_turn) share_among({&kin, 1});
}

/// The least important rivals make way first: a few, and more only while a job that outranks the next one is short.
void PromiseKeeper::share_among(std::span<const Kin> all) {
  std::vector<const Kin*> sharing;
  for (const Kin& kin : all) sharing.push_back(&kin);
  for (std::size_t count = 4, tried = 0; !sharing.empty(); tried = count, count *= 4) {
    std::erase_if(sharing, [&](const Kin* kin) {
      const auto outranks_next = [&](Job* own) {
        return own->standing.rank() < kin->rivals[tried].first && could_be_helped(*own);
      };
      return tried >= kin->rivals.size() || std::none_of(kin->short_jobs.begin(), kin->short_jobs.end(), outranks_next);
    });
    if (!sharing.empty()) share_once(sharing, count);
  }
}

/// Where that keeps less, each half of the goods has a try of its own.
void PromiseKeeper::share_once(std::span<const Kin* const> all, std::size_t rivals) {
  std::vector<Job*> again;
  for (const Kin* kin : all) {
    again.insert(again.end(), kin->short_jobs.begin(), kin->short_jobs.end());
    for (std::size_t n = 0; n < std::min(rivals, kin->rivals.size()); ++n)
      again.push_back(&job(kin->rivals[n].second->order.id));
  }
  const bool stands = keep_again(std::move(again), true);
  if (stands || all.size() == 1 || deadline_.passed()) return;
  share_once(all.first(all.size() / 2), rivals);
  share_once(all.subspan(all.size() / 2), rivals);
}

/// Where a limit holds an order up, less important orders for any item make way: a few at first, then more.
void PromiseKeeper::share_limits() {
  const auto is_held_by_limit = [&](const Job& own) {
    Order order = own.promise->order;
    order.due = shortfall(own).back().period;
    const std::vector<Reason> reasons = explain(ledger_, order);
    return std::any_of(reasons.begin(), reasons.end(), [](const Reason& reason) {
      return reason.kind != "stock" && reason.kind != "lead_time" && reason.kind != "no_route" &&
             reason.kind != "departure" && reason.kind != "closed" && reason.kind != "validity";
    });
  };
  const std::vector<Job*> touched = jobs();
  if (std::none_of(touched.begin(), touched.end(), [&](const Job* own) { return could_gain(*own); })) return;
  std::vector<const Promise*> least_first;
  int best = std::numeric_limits<int>::max();
  for (const Job* own : touched) best = could_gain(*own) ? std::min(best, own->promise->order.priority) : best;
  for (const Promise& promise : engine_.promises()) {
    if (promise.order.priority > best && !promise.lines.empty() && promise.lines.back().period >= open(promise))
      least_first.push_back(&promise);
  }
  std::reverse(least_first.begin(), least_first.end());
  std::stable_sort(least_first.begin(), least_first.end(),
                   [](const Promise* a, const Promise* b) { return a->order.priority > b->order.priority; });
  for (std::size_t count = 64, tried = 0; tried < least_first.size(); tried = count, count *= 8) {
    std::vector<Job*> rivals;
    for (Job* own : jobs()) {
      if (own->standing.priority < least_first[0]->order.priority && could_be_helped(*own) && is_held_by_limit(*own))
        rivals.push_back(own);
    }
    if (rivals.empty()) return;
    const std::int64_t most_important = rivals[0]->standing.priority;
    for (std::size_t n = 0; n < std::min(count, least_first.size()); ++n) {
      Job& own = job(least_first[n]->order.id);
      if (own.standing.priority > most_important) rivals.push_back(&own);
    }
    keep_again(std::move(rivals), false);
  }
}

void PromiseKeeper::ask_solver() {
  const bool is_only_way =
      engine_.chain().settings.lead_times == LeadTimeRule::proportional || ledger_.store_excess() > 0;
  const std::vector<Job*> touched = jobs();
  const auto is_in_doubt = [&](Job* own) { return !own->is_proven && could_be_helped(*own); };
  if (!is_only_way && !(suits_solver(engine_) && std::any_of(touched.begin(), touched.end(), is_in_doubt))) return;
  const Score before = score(touched);
  const Ledger::Mark mark = ledger_.mark();
  if (!keep_by_solver(engine_, standings_, deadline_)) return;
  for (const std::string_view id : engine_.changed_promises()) job(id);
  for (Job* own : jobs()) {  // the solver may keep one line of a group without the rest
    if (own->together.size() == 1 || shortfall(*own).empty()) continue;
    for (Job* line : own->together) release(*line);
  }
  if (!is_only_way && compare(score(jobs()), before) >= 0) ledger_.roll_back(mark);
}

void PromiseKeeper::run() {
  if (engine_.chain().settings.lead_times != LeadTimeRule::proportional) {
    keep(jobs());
    share_supply();
    share_limits();
  } else if (ledger_.uncommitted().empty() && jobs_.empty() && ledger_.store_excess() == 0) {
    return;
  }
  ask_solver();
}

}  // namespace troth::promise
