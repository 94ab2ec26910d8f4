#include <algorithm>
#include <optional>

#include "algorithms/schedule/heuristics.hpp"
#include "sim/random.hpp"

namespace sparsecube {
namespace {

/// A victim with nothing to spare does not refuse: it keeps the request until it has.
class WorkStealing final : public Policy {
 public:
  explicit WorkStealing(bool nearest) : nearest_(nearest) {}

  void on_idle(Worker& worker) override {
    if (others_.empty()) list_others(worker);
    for (int tries = 0; tries < length(others_); ++tries) {
      const int victim = others_[nearest_ ? tries : random_->below(length(others_))];
      worker.charge({.index_steps = 2});
      if (std::ranges::count(asked_, victim) > 0) continue;
      asked_.push_back(victim);
      return worker.request(victim, {});
    }
  }

  void on_request(Worker& worker, int from, std::span<const Index> /*words*/) override {
    thieves_.push_back(from);
    serve(worker);
  }

  void on_ready(Worker& worker, Index /*task*/, int from) override {
    from == worker.id() ? serve(worker) : void(std::erase(asked_, from));
  }

 private:
  void list_others(Worker& worker) {
    const SchedulingProblem& problem = worker.problem();
    random_.emplace(problem.seed, worker.id());
    for (int k = 1; k < problem.nodes; ++k) others_.push_back((worker.id() + k) % problem.nodes);
    if (!nearest_) return;
    std::ranges::stable_sort(others_, {},
                             [&](int node) { return problem.machine.hops(worker.id(), node); });
  }

  void serve(Worker& worker) {
    while (!thieves_.empty() && worker.queued() > 2) {
      worker.give(worker.queued_task(1), thieves_.back());
      thieves_.pop_back();
    }
  }

  bool nearest_;
  std::optional<Random> random_;
  std::vector<int> others_, asked_, thieves_;
};

}  // namespace

std::unique_ptr<Policy> work_stealing(const Options& options) {
  return std::make_unique<WorkStealing>(options.text("victim") == "nearest");
}

}  // namespace sparsecube
