// Random multicommodity flow problems in the form (5) to (9) of Lustig and Li 1992.
#include <fmt/format.h>

#include <cmath>

#include "algorithms/random.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {
namespace {

struct Arc {
  Index tail = 0;
  Index head = 0;
};

/// An amount to be sent from one place to another.
struct Shipment {
  Index origin = 0;
  Index destination = 0;
  double amount = 0;
};

/// Places on a square grid, numbered along a path that turns at the end of each line.
class Map {
 public:
  explicit Map(Index places)
      : places_(places), side_(static_cast<Index>(std::ceil(std::sqrt(places)))) {}

  /// Another place, at most `reach` steps away in each direction.
  Index neighbour_of(Index place, Random& random) const {
    constexpr Index reach = 2;
    const auto step = [&random] { return random.below(2 * reach + 1) - reach; };
    for (;;) {
      const Index y = place / side_ + step();
      const Index x = along(place / side_, place % side_) + step();
      if (x < 0 || x >= side_ || y < 0) continue;
      const Count other = Count{y} * side_ + along(y, x);
      if (other < places_ && other != place) return static_cast<Index>(other);
    }
  }

 private:
  Index along(Index line, Index x) const { return line % 2 == 0 ? x : side_ - 1 - x; }

  Index places_;
  Index side_;
};

/// Arc i leads from place i to the next, around a ring. The further arcs join places nearby, as
/// roads do, which keeps the factors of the blocks sparse.
std::vector<Arc> random_network(Index places, Index count, Random& random) {
  const Map map(places);
  std::vector<Arc> arcs(count);
  for (Index a = 0; a < count; ++a) {
    const Index tail = a < places ? a : random.below(places);
    arcs[a] = {tail, a < places ? (a + 1) % places : map.neighbour_of(tail, random)};
  }
  return arcs;
}

std::vector<Shipment> random_shipments(Index places, Index count, Random& random) {
  std::vector<Shipment> shipments(count);
  for (Shipment& shipment : shipments) {
    shipment.origin = random.below(places);
    shipment.destination = (shipment.origin + 1 + random.below(places - 1)) % places;
    shipment.amount = 10 + random.below(41);
  }
  return shipments;
}

/// Capacities that let everything go around the ring, so that the program is feasible, and that
/// are tight on the short cuts.
std::vector<double> random_capacities(Index places, Index arcs,
                                      const std::vector<Shipment>& shipments, Random& random) {
  std::vector<double> capacities(arcs);
  for (const auto [origin, destination, amount] : shipments) {
    for (Index a = origin; a != destination; a = (a + 1) % places) capacities[a] += amount;
  }
  for (double& capacity : capacities) capacity += 5 + random.below(36);
  return capacities;
}

class MulticommodityBuilder {
 public:
  MulticommodityBuilder(const Options& options, Count seed)
      : commodities_(static_cast<Index>(options.integer("commodities"))),
        places_(static_cast<Index>(options.integer("network_nodes"))),
        bundled_(static_cast<Index>(options.integer("bundled_arcs"))),
        random_(seed),
        arcs_(random_network(places_, static_cast<Index>(options.integer("arcs")), random_)),
        shipments_(random_shipments(places_, commodities_, random_)),
        bundle_of_arc_(identity_permutation(length(arcs_))) {
    random_.shuffle(bundle_of_arc_);
  }

  Program build() {
    add_columns();
    add_conservation_rows();
    add_bundle_rows();
    program_.blocks.parent.assign(commodities_, commodities_);
    program_.blocks.parent.push_back(-1);
    return std::move(program_);
  }

 private:
  void add_columns() {
    std::vector<double> distances(arcs_.size());
    for (double& distance : distances) distance = 5 + random_.below(46);
    std::vector<Entry> entries;
    for (Index k = 0; k < commodities_; ++k) {
      for (Index a = 0; a < length(arcs_); ++a) {
        const Index j = length(program_.objective);
        entries.push_back({k * places_ + arcs_[a].tail, j, 1});
        entries.push_back({k * places_ + arcs_[a].head, j, -1});
        if (bundle_of_arc_[a] < bundled_) entries.push_back({bundle_row(a), j, 1});
        program_.objective.push_back(distances[a] + random_.below(10));
      }
    }
    const Index columns = length(program_.objective);
    program_.matrix = assemble(commodities_ * places_ + bundled_, columns, entries);
    program_.column_lower.assign(columns, 0);
    program_.column_upper.assign(columns, infinity);
  }

  void add_conservation_rows() {
    std::vector<double> supplies(static_cast<std::size_t>(commodities_) * places_);
    for (Index k = 0; k < commodities_; ++k) {
      supplies[k * places_ + shipments_[k].origin] = shipments_[k].amount;
      supplies[k * places_ + shipments_[k].destination] = -shipments_[k].amount;
      program_.blocks.block_of_row.resize(static_cast<std::size_t>(k + 1) * places_, k);
    }
    program_.row_lower = supplies;
    program_.row_upper = std::move(supplies);
  }

  void add_bundle_rows() {
    const std::vector<double> capacities =
        random_capacities(places_, length(arcs_), shipments_, random_);
    program_.row_lower.resize(program_.rows(), -infinity);
    program_.row_upper.resize(program_.rows());
    program_.blocks.block_of_row.resize(program_.rows(), commodities_);
    for (Index a = 0; a < length(arcs_); ++a) {
      if (bundle_of_arc_[a] < bundled_) program_.row_upper[bundle_row(a)] = capacities[a];
    }
  }

  Index bundle_row(Index arc) const { return commodities_ * places_ + bundle_of_arc_[arc]; }

  Index commodities_;
  Index places_;
  Index bundled_;
  Random random_;
  std::vector<Arc> arcs_;
  std::vector<Shipment> shipments_;
  Permutation bundle_of_arc_;  ///< an arc is bundled if this is below `bundled_`
  Program program_;
};

Problem generate_multicommodity(const Options& given, Count seed) {
  Options options = given;
  if (!options.has("bundled_arcs")) options.set("bundled_arcs", options.number("arcs"));
  const double commodities = options.number("commodities");
  const double places = options.number("network_nodes");
  const double arcs = options.number("arcs");
  const double bundled = options.number("bundled_arcs");
  if (arcs < places) {
    throw InputError(fmt::format(
        R"(multicommodity: {} arcs cannot join {} network nodes both ways; raise "arcs" to {})",
        arcs, places, places));
  }
  if (bundled > arcs) {
    throw InputError(fmt::format(
        R"(multicommodity: "bundled_arcs" is {} but there are {} arcs; lower it or raise "arcs")",
        bundled, arcs));
  }
  require_within_limit("order", commodities * places + bundled, "multicommodity: the row count");
  require_within_limit("order", commodities * arcs, "multicommodity: the column count");
  require_within_limit("entries", commodities * (2 * arcs + bundled),
                       "multicommodity: the number of entries");
  return {.program = MulticommodityBuilder(options, seed).build()};
}

}  // namespace

void add_multicommodity_generator(Registry<Generator>& table) {
  constexpr OptionType integer = OptionType::integer;
  constexpr double most = 1e9;
  table.add(
      {"multicommodity",
       "A linear program of flows that share a network's arcs, a block for each commodity",
       {{"commodities", integer, "Flows, each with one origin and one destination", 6.0, 1, most},
        {"network_nodes", integer, "Nodes of the network", 47.0, 2, most},
        {"arcs", integer, "Arcs of the network, no fewer than its nodes", 98.0, 2, most},
        {"bundled_arcs", integer, "Arcs with a capacity that all flows share; by default all",
         std::nullopt, 0, most}},
       generate_multicommodity});
}

}  // namespace sparsecube
