#include "algorithms/factor/tasks/perform.hpp"

namespace sparsecube {
namespace {

class Performance {
 public:
  Performance(sim::Node& node, Kernels& kernels, TaskMemory& memory, const Tiling& tiling)
      : node_(node), kernels_(kernels), memory_(memory), tiling_(tiling) {}

  void update(const UpdateStep& step) {
    node_.charge({.index_steps = 2});
    if (step.b.count > 0) return kernels_.update(block(step.target), block(step.a), block(step.b));
    const Shape& part = tiling_.shapes[step.a.shape];
    kernels_.add(block(step.target), part.rows, part.columns, memory_.values(step.a.shape));
  }

  void factor(Index piece, std::span<const double> original) {
    const Block whole = block(piece);
    kernels_.factor(diagonal_block(piece), original);
    kernels_.solve(diagonal_block(piece), whole.rows_from(whole.width()));
  }

  void solve(Index piece) {
    kernels_.solve(diagonal_block(tiling_.diagonal_of(piece)), block(piece));
  }

  void factor_subtrees(Index tile, std::span<const UpdateStep> steps) {
    std::span<const double> original = memory_.original_diagonal(tile);
    auto step = steps.begin();
    for (const Index piece : tiling_.pieces_of[tile]) {
      for (; step != steps.end() && step->target == piece; ++step) update(*step);
      node_.charge({.index_steps = 2});
      factor(piece, original);
      if (!original.empty()) original = original.subspan(tiling_.shapes[piece].columns.size());
    }
    tiling_.bundles[tile].sums ? sum_updates(tile) : copy_border(tile);
  }

 private:
  Block block(Index shape) {
    return packed_block(memory_.values(shape), tiling_.shapes[shape].rows,
                        tiling_.shapes[shape].columns);
  }
  Block block(const ShapeRows& rows) { return block(rows.shape).some_rows(rows.first, rows.count); }
  Block diagonal_block(Index piece) {
    return block(piece).some_rows(0, length(tiling_.shapes[piece].columns));
  }
  Block border_of(Index piece) {
    return block(piece).rows_from(tiling_.rows_inside(tiling_.shapes[piece].rows));
  }
  void pack(const Block& from, std::vector<double>& entries) {
    kernels_.pack(from, identity_permutation(from.height()), entries);
  }

  void sum_updates(Index tile) {
    const Bundle& bundle = tiling_.bundles[tile];
    const Count size = length(bundle.boundary);
    std::vector<double> values(size * size);
    const auto held = node_.hold({.reals = size * size});
    node_.charge({.word_copies = size * (size + 1) / 2, .loop_setups = size});
    const Block sum = packed_block(values.data(), bundle.boundary, bundle.boundary);
    for (const Index piece : tiling_.pieces_of[tile]) {
      if (const Block border = border_of(piece); border.height() > 0) {
        kernels_.update(sum, border, border);
      }
    }
    for (Index output = bundle.first_output; output < bundle.end_output; ++output) {
      const Shape& part = tiling_.shapes[output];
      std::vector<double> entries;
      pack(sum.some_rows(count_below(sum.rows, part.rows[0]), length(part.rows))
               .some_columns(count_below(sum.columns, part.columns[0]), length(part.columns)),
           entries);
      memory_.keep(part.slot, std::move(entries));
    }
  }

  void copy_border(Index tile) {
    std::vector<double> entries;
    for (const Index piece : tiling_.pieces_of[tile]) pack(border_of(piece), entries);
    memory_.keep(tiling_.shapes[tiling_.bundles[tile].first_output].slot, std::move(entries));
  }

  sim::Node& node_;
  Kernels& kernels_;
  TaskMemory& memory_;
  const Tiling& tiling_;
};

/// A node that only adds up its charges.
class Meter final : public sim::Node {
 public:
  explicit Meter(const sim::Machine& machine) : Node(0, 1, machine, true) {}

  void label(Index /*task*/) override {}
  void enter_phase(std::string_view /*name*/) override {}
  void send(int /*destination*/, sim::Tag /*tag*/, sim::Payload /*payload*/) override { refuse(); }

 private:
  [[noreturn]] static void refuse() { throw std::logic_error("a task must not communicate"); }
  sim::Message take(const sim::Selection& /*selection*/) override { refuse(); }
  bool peek(const sim::Selection& /*selection*/) override { refuse(); }
};

/// Room enough for any block, whose entries are never read.
class BlankMemory final : public TaskMemory {
 public:
  explicit BlankMemory(Count reals) : room_(new double[reals]) {}

  double* values(Index /*shape*/) override { return room_.get(); }
  std::span<const double> original_diagonal(Index /*tile*/) override { return {}; }
  void keep(Index /*slot*/, std::vector<double> /*values*/) override {}

 private:
  std::unique_ptr<double[]> room_;
};

}  // namespace

void perform_task(sim::Node& node, Kernels& kernels, TaskMemory& memory, const Tiling& tiling,
                  const TaskGraph& graph, Index task) {
  kernels.forget_places();
  Performance performance(node, kernels, memory, tiling);
  const Index tile = graph.tile[task];
  switch (graph.kind[task]) {
    case TaskKind::subtree:
      return performance.factor_subtrees(tile, tiling.steps_of(task));
    case TaskKind::factor:
      return performance.factor(tiling.pieces_of[tile][0], memory.original_diagonal(tile));
    case TaskKind::solve:
      return performance.solve(tiling.pieces_of[tile][0]);
    case TaskKind::update:
      for (const UpdateStep& step : tiling.steps_of(task)) performance.update(step);
  }
}

std::vector<sim::Work> work_of_tasks(const Layout& layout, const sim::Machine& machine,
                                     const Tiling& tiling, const TaskGraph& graph) {
  if (graph.tasks() == 0) return {};
  const BlockLayout no_pieces(layout, tiling.supernodes);
  Meter holder(machine);
  const LocalBlocks blocks(holder, no_pieces);
  BlankMemory memory(std::ranges::max(tiling.slot_reals));
  std::vector<sim::Work> work;
  work.reserve(graph.tasks());
  for (Index task = 0; task < graph.tasks(); ++task) {
    Meter meter(machine);
    Kernels kernels(meter, blocks);
    perform_task(meter, kernels, memory, tiling, graph, task);
    work.push_back(meter.charged());
  }
  return work;
}

}  // namespace sparsecube
