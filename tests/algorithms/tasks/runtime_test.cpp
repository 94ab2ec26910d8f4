// The nodes' runtime, under schedules and policies that nobody would choose.
#include <gmock/gmock.h>
#include <rapidcheck/gtest.h>

#include <map>
#include <set>

#include "algorithms/schedule/policy.hpp"
#include "tests/algorithms/supernodal/solving.hpp"
#include "tests/support/isolated.hpp"

namespace sparsecube {
namespace {

using testing::HasSubstr;

Schedule random_schedule(const SchedulingProblem& problem, const Options& /*options*/) {
  Random random(problem.seed);
  Schedule schedule;
  for (Index task = 0; task < problem.tasks(); ++task) {
    schedule.owner.push_back(random.below(problem.nodes));
    schedule.priority.push_back(random.below(20));
  }
  return schedule;
}

/// Passes tasks on at random: at once, or after holding them until any node has echoed a request.
class Restless final : public Policy {
 public:
  void on_ready(Worker& worker, Index task, int /*from*/) override {
    const Index choice = draw(worker, 4);
    if (choice == 0) worker.give(task, any_node(worker));
    if (choice != 1) return;
    worker.hold(task);
    worker.request(any_node(worker), std::vector<Index>{task, 0});
  }
  void on_request(Worker& worker, int from, std::span<const Index> words) override {
    if (words.size() == 2) worker.request(from, words.first(1));
    if (words.size() == 1) worker.give(words[0], any_node(worker));
  }
  void on_done(Worker& worker, Index /*task*/) override {
    worker.request(any_node(worker), {});
    if (worker.queued() == 0) return;
    const Index task = worker.queued_task(draw(worker, worker.queued()));
    worker.give(task, any_node(worker));
  }

 private:
  Index draw(Worker& worker, Index bound) {
    if (!random_) random_.emplace(worker.problem().seed, worker.id());
    return random_->below(bound);
  }
  int any_node(Worker& worker) { return draw(worker, worker.problem().nodes); }

  std::optional<Random> random_;
};

void add_odd_schedulers() {
  schedulers().add({.name = "random", .schedule = random_schedule});
  schedulers().add({.name = "restless", .schedule = random_schedule, .policy = [](const Options&) {
                      return std::make_unique<Restless>();
                    }});
}

int any(int least, int most) { return *rc::gen::resize(100, rc::gen::inRange(least, most + 1)); }

Stages any_stages() {
  const Choice factor{"tasks",
                      {{"tile", *rc::gen::element(0.0, 2.0, 3.0, 7.0)},
                       {"tile_rows", *rc::gen::element(0.0, 0.0, 5.0, 100.0)},
                       {"grain", *rc::gen::element(0.0, 0.25, 1.0)},
                       {"relax", *rc::gen::element(0.0, 0.25, 20.0)}}};
  const Choice solver{*rc::gen::element("supernodal", "")};
  const Choice scheduler = *rc::gen::element<Choice>(
      Choice{"random"}, Choice{"random"}, Choice{"restless"}, Choice{"restless"}, Choice{"heft"},
      Choice{"cyclic"}, Choice{"search", {{"evaluations", 30.0}}}, Choice{"central"},
      Choice{"work-stealing"}, Choice{"work-stealing", {{"victim", std::string("nearest")}}});
  Stages stages{.ordering = {*rc::gen::element("mmd", "natural", "metis")},
                .factor = factor,
                .seed = any(0, 1000),
                .scheduler = scheduler};
  if (!solver.name.empty()) stages.forward = stages.backward = solver;
  return stages;
}

/// Runs `body` on any number of nodes of any machine, equal or not, noisy or not.
std::vector<double> on_any_machine(
    const std::function<std::vector<double>(sim::Multicomputer&)>& body) {
  const sim::Platform platform =
      test::platform(*rc::gen::element("ipsc2", "ipsc2", "ipsc1", "ncube2", "sequent-s81"),
                     {.speed_scale = *rc::gen::element(1.0, 0.02),
                      .speed_spread = *rc::gen::element(1.0, 5.0),
                      .noise = *rc::gen::element(0.0, 0.2, 1.0)});
  const int nodes = std::min(any(1, 19), platform.machine().nodes);
  return test::simulate(platform,
                        {.nodes = nodes, .align_phases = any(0, 1) == 0, .seed = any(0, 1000)},
                        [&](sim::Multicomputer& computer) {
                          add_odd_schedulers();
                          return body(computer);
                        });
}

SymmetricMatrix any_matrix() {
  return test::random_matrix(any(1, 50), std::pow(0.7, any(0, 11)), any(0, 1000));
}

RC_GTEST_PROP(TaskRuntime, GivesTheRightFactorUnderAnySchedule, ()) {
  const SymmetricMatrix a = any_matrix();
  const Stages stages = any_stages();
  const auto error = on_any_machine(
      [&](auto& computer) { return std::vector{test::error_of(a, stages, computer)}; });
  RC_ASSERT(error[0] < 1e-13);
}

RC_GTEST_PROP(TaskRuntime, RefactorsAQuasiDefiniteMatrixUnderAnySchedule, ()) {
  SymmetricMatrix a = any_matrix();
  std::vector<double> signs;
  for (Index j = 0; j < a.order(); ++j) {
    signs.push_back(j % 3 == 0 ? -1 : 1);
    a.lower.values[a.lower.pattern.pointers[j]] *= signs.back();
  }
  const Stages stages = any_stages();
  const PivotRule pivots{.replace = any(0, 1) == 0, .threshold = 1e-6};
  const auto x = on_any_machine(
      [&](auto& computer) { return test::refactor_and_solve(a, signs, pivots, stages, computer); });
  RC_ASSERT(backward_error(a, x, test::varied_vector(a.order())) < 1e-13);
}

Stages small_tiles(const std::string& scheduler) {
  return {.factor = {"tasks", {{"tile", 4.0}}}, .scheduler = {scheduler}};
}

TEST(TaskRuntime, TakesTheMatrixsDiagonalAlongForThePivotRule) {
  for (const char* scheduler : {"random", "restless"}) {
    const auto x = test::simulate(test::platform("ipsc2"), {.nodes = 7}, [&](auto& computer) {
      add_odd_schedulers();
      Stages stages = small_tiles(scheduler);
      stages.ordering = {"natural"};
      return test::refactor_and_solve(test::cancelling_matrix(30), {},
                                      {.replace = true, .threshold = 1e-6}, stages, computer);
    });
    EXPECT_NEAR(x.back(), 0, 1e-100) << scheduler;
  }
}

/// The messages and reals that the graph's contract asks for under a schedule.
std::pair<double, double> promised_traffic(const TaskGraph& graph,
                                           const std::vector<Index>& owner) {
  std::set<std::pair<Index, Index>> messages, data;  // with the node that gets each
  std::map<Index, Index> home;
  double reals = 0;
  for (Index task = 0; task < graph.tasks(); ++task) {
    home.emplace(graph.tile[task], owner[task]);
    for (Index k = 0; k < graph.predecessors.size(task); ++k) {
      const Index before = graph.predecessors[task][k];
      const Index datum = graph.inputs(task)[k];
      if (owner[before] == owner[task]) continue;
      messages.emplace(before, owner[task]);
      if (data.emplace(datum, owner[task]).second) reals += double(graph.reals[datum]);
    }
  }
  for (Index task = 0; task < graph.tasks(); ++task) {
    const Index node = home[graph.tile[task]];
    if (graph.kind[task] == TaskKind::update || node == owner[task]) continue;
    if (messages.emplace(task, node).second) reals += double(graph.tiles[graph.tile[task]].reals);
  }
  return {double(messages.size()), reals};
}

const sim::PhaseAccount& factor_phase(const sim::Multicomputer& computer) {
  return *std::ranges::find(computer.record().phases, "factor", &sim::PhaseAccount::name);
}

TEST(TaskRuntime, SendsEachDatumAtMostOnceToANode) {
  const auto found = test::simulate(test::platform("ipsc2"), {.nodes = 6}, [](auto& computer) {
    add_odd_schedulers();
    const auto tasks =
        solve_by_cholesky(test::cube_matrix(5), {}, small_tiles("random"), computer).layout.tasks;
    const auto [messages, reals] = promised_traffic(tasks->graph, tasks->schedule.owner);
    const sim::PhaseAccount& phase = factor_phase(computer);
    return std::vector{messages, double(phase.messages), 8 * reals, double(phase.bytes)};
  });
  EXPECT_GT(found[0], 100);
  EXPECT_EQ(found[1], found[0]);
  EXPECT_EQ(found[3], found[2]);
}

TEST(TaskRuntime, TakesTheSameTimeWithoutArithmeticUnderAPolicy) {
  for (const char* scheduler : {"work-stealing", "central"}) {
    const auto measure = [&](bool skip) {
      return test::simulate(
          test::platform("ipsc2"), {.nodes = 5, .skip_arithmetic = skip}, [&](auto& computer) {
            const auto tasks =
                solve_by_cholesky(test::cube_matrix(5), {}, small_tiles(scheduler), computer)
                    .layout.tasks;
            return std::vector{double(tasks->steals), computer.record().time,
                               double(computer.record().peak_node_bytes)};
          });
    };
    const std::vector<double> timed = measure(true);
    EXPECT_GT(timed[0], 0) << scheduler;
    EXPECT_EQ(timed, measure(false)) << scheduler;
  }
}

class Scripted final : public Policy {
 public:
  using Script = std::function<void(Worker&, Index)>;
  explicit Scripted(Script script) : script_(std::move(script)) {}
  void on_ready(Worker& worker, Index task, int /*from*/) override { script_(worker, task); }

 private:
  Script script_;
};

std::string error_under(const Scripted::Script& script) {
  return test::try_simulation(test::platform("ipsc2"), {.nodes = 2},
                              [&](auto& computer) {
                                schedulers().add({.name = "mine", .policy = [&](const Options&) {
                                                    return std::make_unique<Scripted>(script);
                                                  }});
                                return std::vector{test::error_of(test::random_matrix(1, 1, 0),
                                                                  small_tiles("mine"), computer)};
                              })
      .error;
}

TEST(TaskRuntime, NamesAPolicysMistakes) {
  EXPECT_EQ(error_under([](Worker&, Index) {}), "");
  EXPECT_THAT(error_under([](Worker& worker, Index task) { worker.give(task, 2); }),
              HasSubstr("the scheduler mine gave task 0 to node 2, but the nodes are 0 to 1"));
  EXPECT_THAT(error_under([](Worker& worker, Index) { worker.hold(99); }),
              HasSubstr("held task 99, which is neither queued nor held there"));
  EXPECT_THAT(error_under([](Worker& worker, Index) { worker.queued_task(1); }),
              HasSubstr("asked for place 1 in a queue of 1 tasks"));
  EXPECT_THAT(error_under([](Worker& worker, Index task) { worker.hold(task); }),
              HasSubstr("deadlock"));
  const auto pass_back = [](Worker& worker, Index task) {
    worker.give(task, 1 - worker.id());
    for (int k = 0; k < 1000; ++k) worker.request(1 - worker.id(), {});
  };
  EXPECT_THAT(error_under(pass_back), HasSubstr("does nothing but pass requests or tasks around"));
}

}  // namespace
}  // namespace sparsecube
