#include "algorithms/factor/blocks/kernels.hpp"

namespace sparsecube {

sim::Work scattered_products(const sim::Prices& prices, Count entries, Count loops, Count terms) {
  const sim::Work one_by_one{.indexed_multiply_adds = entries * terms,
                             .loop_setups = loops * terms};
  const sim::Work summed_first{.dense_multiply_adds = entries * terms,
                               .indexed_multiply_adds = entries,
                               .loop_setups = loops * (terms + 1)};
  return prices.of(one_by_one) <= prices.of(summed_first) ? one_by_one : summed_first;
}

namespace {

/// A kernel loads each of its operands once, however many multiply-adds use it.
sim::Work on_operands(Count operands, sim::Work work) {
  work.dense_reuses = std::max<Count>(0, work.dense_multiply_adds - operands);
  return work;
}

}  // namespace

Kernels::Kernels(sim::Node& node, const LocalBlocks& blocks)
    : node_(node), blocks_(blocks), arithmetic_(blocks.layout().signs) {
  // The map from a row to its place in the target, and a column in which to sum products.
  Index tallest = 0;
  for (const Index p : blocks.part().pieces)
    tallest = std::max(tallest, blocks.layout().rows.size(p));
  memory_ = node.hold({length(blocks.layout().order), tallest});
}

bool Kernels::locate(const Block& target, std::span<const Index> rows) {
  node_.charge({.index_steps = 2});
  if (target.rows[count_below(target.rows, rows.front()) + length(rows) - 1] == rows.back())
    return true;
  const std::array shape{target.rows.front(), target.columns.front(), target.height()};
  if (std::exchange(mapped_, shape) != shape) {
    node_.charge({.index_steps = target.height(), .loop_setups = 1});
  }
  node_.charge({.index_steps = length(rows), .loop_setups = 1});
  return false;
}

void Kernels::update(const Block& target, const Block& a, const Block& b) {
  const Count columns = b.height();
  const Count above_diagonal = a.rows[0] == b.rows[0] ? columns * (columns - 1) / 2 : 0;
  const Count entries = a.height() * columns - above_diagonal;
  const sim::Work products =
      locate(target, a.rows)
          ? sim::Work{.dense_multiply_adds = entries * a.width(),
                      .loop_setups = columns * a.width()}
          : scattered_products(node_.machine().prices, entries, columns, a.width());
  node_.charge(on_operands(entries + a.size() + b.size(), products));
  node_.charge(
      {.index_steps = columns, .word_copies = blocks_.layout().signs.empty() ? 0 : b.size()});
  if (!node_.skips_arithmetic()) arithmetic_.subtract_product(target, a, b);
}

void Kernels::charge_factoring(const Block& diagonal) {
  const Count size = diagonal.width();
  node_.charge(
      on_operands(size * (size + 1) / 2, {.dense_multiply_adds = (size - 1) * size * (size + 1) / 6,
                                          .divides = size * (size - 1) / 2,
                                          .square_roots = size,
                                          .loop_setups = size * (size + 1) / 2}));
}

void Kernels::factor(const Block& diagonal, std::span<const double> original) {
  charge_factoring(diagonal);
  if (node_.skips_arithmetic()) return;
  const BlockLayout& layout = blocks_.layout();
  arithmetic_.factor(diagonal, [&](Index position, double pivot) {
    return blocks_.pivots.diagonal(layout.layout, layout.order[position], pivot,
                                   original.empty() ? 0 : original[position - diagonal.columns[0]]);
  });
}

void Kernels::factor(const Block& diagonal) {
  charge_factoring(diagonal);
  if (node_.skips_arithmetic()) return;
  arithmetic_.factor(diagonal, [this](Index position, double pivot) {
    return blocks_.root_of_pivot(position, pivot);
  });
}

void Kernels::solve(const Block& diagonal, const Block& below) {
  if (below.height() == 0) return;
  const Count size = diagonal.width();
  node_.charge(on_operands(below.size() + size * (size + 1) / 2,
                           {.dense_multiply_adds = below.size() * (size - 1) / 2,
                            .divides = below.size(),
                            .loop_setups = size * (size + 1) / 2}));
  if (!node_.skips_arithmetic()) arithmetic_.solve(diagonal, below);
}

void Kernels::pack(const Block& block, std::span<const Index> places,
                   std::vector<double>& entries) {
  const std::size_t before = entries.size();
  Index first = 0;
  for (Index c = 0; c < block.width(); ++c) {
    while (first < length(places) && block.rows[places[first]] < block.columns[c]) ++first;
    const std::size_t start = entries.size();
    entries.resize(start + places.size() - first);
    if (node_.skips_arithmetic()) continue;
    double* into = entries.data() + start;
    for (const Index place : places.subspan(first)) *into++ = block.column(c)[place];
  }
  const auto copied = static_cast<Count>(entries.size() - before);
  const bool gathers = !places.empty() && places.back() - places.front() >= length(places);
  node_.charge(
      {.index_steps = gathers ? copied : 0, .word_copies = copied, .loop_setups = block.width()});
}

Count Kernels::add(const Block& target, std::span<const Index> rows, std::span<const Index> columns,
                   const double* entries) {
  if (!node_.skips_arithmetic()) {
    find_places(target.rows, rows, row_places_);
    find_places(target.columns, columns, column_places_);
  }
  Count added = 0;
  Index first = 0;
  for (Index c = 0; c < length(columns); ++c) {
    first = count_below(rows, columns[c], first);
    if (!node_.skips_arithmetic()) {
      double* into = target.column(column_places_[c]);
      for (Index i = first; i < length(rows); ++i)
        into[row_places_[i]] += entries[added + i - first];
    }
    added += length(rows) - first;
  }
  sim::Work work{.index_steps = length(columns), .loop_setups = length(columns)};
  (locate(target, rows) ? work.dense_multiply_adds : work.indexed_multiply_adds) = added;
  node_.charge(work);
  return added;
}

}  // namespace sparsecube
