#include <algorithm>
#include <optional>

#include "algorithms/schedule/heuristics.hpp"
#include "sim/random.hpp"

namespace sparsecube {
namespace {

/// A victim with nothing to spare does not refuse: it keeps the request until it has. So an idle
/// node need not ask anyone twice.
class WorkStealing final : public Policy {
 public:
  explicit WorkStealing(bool nearest) : nearest_(nearest) {}

  void on_idle(Worker& worker) override {
    if (!random_) list_others(worker);
    if (unasked_.empty() || requests_ == most_requests) return;
    ++requests_;
    if (!nearest_) std::swap(unasked_[random_->below(length(unasked_))], unasked_.back());
    worker.charge({.index_steps = 3});
    worker.request(unasked_.back(), {});
    asked_.push_back(unasked_.back());
    unasked_.pop_back();
  }

  void on_request(Worker& worker, int from, std::span<const Index> /*words*/) override {
    thieves_.push_back(from);
    serve(worker);
  }

  void on_ready(Worker& worker, Index /*task*/, int from) override {
    if (from == worker.id()) return serve(worker);
    worker.charge({.index_steps = length(asked_)});
    if (std::erase(asked_, from) > 0) unasked_.push_back(from);
  }

  void on_done(Worker& /*worker*/, Index /*task*/) override { requests_ = 0; }

 private:
  /// Between two tasks. Each request wakes an idle node, which would otherwise send the next.
  static constexpr int most_requests = 4;
  static constexpr double most_loot = 4;

  void list_others(Worker& worker) {
    const SchedulingProblem& problem = worker.problem();
    random_.emplace(problem.seed, worker.id());
    for (int k = 1; k < problem.nodes; ++k) unasked_.push_back((worker.id() + k) % problem.nodes);
    worker.charge({.index_steps = problem.nodes, .loop_setups = 1});
    if (!nearest_) return;
    std::ranges::stable_sort(unasked_, std::greater<>(),
                             [&](int node) { return problem.machine.hops(worker.id(), node); });
  }

  /// The fastest thief comes first, and shares the queue in proportion to the two speeds.
  void serve(Worker& worker) {
    const auto speed = [&](int node) { return worker.problem().machine.speed(node); };
    while (!thieves_.empty() && worker.queued() > 1) {
      const auto thief = std::ranges::max_element(thieves_, {}, speed);
      worker.charge({.dense_multiply_adds = 2, .divides = 1, .index_steps = length(thieves_)});
      const double share = worker.queued() * speed(*thief) / (speed(*thief) + speed(worker.id()));
      const auto loot = static_cast<Index>(std::clamp(share, 1.0, most_loot));
      for (Index k = 1; k <= loot && worker.queued() > 1; ++k) {
        worker.give(worker.queued_task(std::min(k, worker.queued() - 1)), *thief);
      }
      thieves_.erase(thief);
    }
  }

  bool nearest_;
  std::optional<Random> random_;
  std::vector<int> unasked_;  ///< with `nearest`, the last is asked next
  std::vector<int> asked_, thieves_;
  int requests_ = 0;
};

}  // namespace

std::unique_ptr<Policy> work_stealing(const Options& options) {
  return std::make_unique<WorkStealing>(options.text("victim") == "nearest");
}

}  // namespace sparsecube
