#include <fmt/format.h>

#include <cmath>

#include "algorithms/random.hpp"
#include "tools/problems/forms.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/problem.hpp"
#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {
namespace {

void require_room_for(std::string_view name, double size, double order, double entries) {
  const std::string label = fmt::format("{} of size {}: ", name, size);
  if (!(size >= 1)) throw InputError(label + "the size must be at least 1");
  require_within_limit("order", order, label + "the order");
  require_within_limit("entries", entries, label + "the number of entries");
}

void append_entry(SparseMatrix& a, Index row, double value) {
  a.pattern.indices.push_back(row);
  a.values.push_back(value);
}

/// The finite-difference Laplacian with fixed boundary values, numbered along the axes.
Problem grid_laplacian(const Options& options, int dimensions) {
  const double size = options.number("size");
  const double order = std::pow(size, dimensions);
  require_room_for(fmt::format("grid{}d", dimensions), size, order, order * (dimensions + 1));
  const auto side = static_cast<Index>(size);
  SparseMatrix lower{.rows = static_cast<Index>(std::lround(order))};
  for (Index j = 0; j < lower.rows; ++j) {
    append_entry(lower, j, 2 * dimensions);
    for (Index axis = 0, stride = 1; axis < dimensions; ++axis, stride *= side) {
      if (j / stride % side + 1 < side) append_entry(lower, j + stride, -1);
    }
    lower.pattern.end_list();
  }
  return {.matrix = SymmetricMatrix{std::move(lower)}};
}

/// A square of points, cut into triangles, without the quarter beyond both midlines.
Problem l_shaped_mesh(const Options& options, Count /*seed*/) {
  const double size = options.number("size");
  const double order = size * size - std::pow(std::floor(size / 2), 2);
  require_room_for("lshape", size, order, 4 * order);
  const auto side = static_cast<Index>(size);
  const Index arm = (side + 1) / 2;
  const auto width = [&](Index y) { return y < arm ? side : y < side ? arm : 0; };
  SparseMatrix lower{.rows = static_cast<Index>(std::lround(order))};
  for (Index y = 0, j = 0; y < side; ++y) {
    for (Index x = 0; x < width(y); ++x, ++j) {
      if (x + 1 < width(y)) append_entry(lower, j + 1, 1);
      if (x < width(y + 1)) append_entry(lower, j + width(y), 1);
      if (x + 1 < width(y + 1)) append_entry(lower, j + width(y) + 1, 1);
      lower.pattern.end_list();
    }
  }
  return {.matrix = with_dominant_values(lower)};
}

Problem dense_matrix(const Options& options, Count seed) {
  const double size = options.number("size");
  require_room_for("dense", size, size, size * (size + 1) / 2);
  Random random(seed);
  SparseMatrix lower{.rows = static_cast<Index>(size)};
  for (Index j = 0; j < lower.rows; ++j) {
    append_entry(lower, j, size);
    for (Index i = j + 1; i < lower.rows; ++i) append_entry(lower, i, random.uniform(-1, 1));
    lower.pattern.end_list();
  }
  return {.matrix = SymmetricMatrix{std::move(lower)}};
}

std::vector<OptionSpec> size_option(const std::string& summary, double fallback) {
  return {{"size", OptionType::integer, summary, fallback, 1}};
}

Registry<Generator> all_generators() {
  Registry<Generator> table(
      "generator",
      {{"grid2d", "the five-point Laplacian on a square grid", size_option("points a side", 31),
        [](const Options& options, Count /*seed*/) { return grid_laplacian(options, 2); }},
       {"grid3d", "the seven-point Laplacian on a cubic grid", size_option("points a side", 10),
        [](const Options& options, Count /*seed*/) { return grid_laplacian(options, 3); }},
       {"lshape", "a mesh of triangles on an L-shaped region",
        size_option("points on a long side", 31), l_shaped_mesh},
       {"dense", "a full, diagonally dominant matrix of random values",
        size_option("the order", 100), dense_matrix}});
  add_random_lp_generator(table);
  add_multicommodity_generator(table);
  add_markov_generator(table);
  add_alm_generator(table);
  return table;
}

}  // namespace

Registry<Generator>& generators() {
  static Registry<Generator> table = all_generators();
  return table;
}

}  // namespace sparsecube
