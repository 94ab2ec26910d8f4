// Asset-liability problems on a scenario tree, with the sizes of Table 2 of Smelyanskiy,
// Skedzielewski and Dulong 2005. docs/block-structure.md states the model.
#include <cmath>

#include "algorithms/random.hpp"
#include "tools/problems/limits.hpp"
#include "tools/problems/programs/program_generators.hpp"

namespace sparsecube {
namespace {

constexpr double transaction_cost = 0.005;
constexpr double budget = 100;
constexpr double largest_liability = 0.1 * budget;  ///< over all stages together
constexpr double risk_aversion = 0.05;

/// Events are numbered level by level from the root. Each has a row for every asset and one for
/// cash, and the columns hold, buy and sell for every asset. The expected wealth comes last.
class AlmBuilder {
 public:
  AlmBuilder(const Options& options, Index events, Index leaves, Count seed)
      : stages_(static_cast<Index>(options.integer("stages"))),
        branches_(static_cast<Index>(options.integer("branches"))),
        assets_(static_cast<Index>(options.integer("assets"))),
        events_(events),
        first_leaf_(events - leaves),
        probability_(1.0 / leaves),
        random_(seed) {}

  Program build() {
    const Index rows = wealth_row() + 1;
    const Index columns = wealth() + 1;
    program_.row_lower.resize(rows);
    for (Index event = 0; event < events_; ++event) add_balances(event);
    add_expected_wealth();
    program_.row_upper = program_.row_lower;
    program_.matrix = assemble(rows, columns, entries_);
    program_.column_lower.assign(columns, 0);
    program_.column_upper.assign(columns, infinity);
    program_.objective.assign(columns, 0);
    program_.objective[wealth()] = -1;
    program_.quadratic = {variance()};
    program_.blocks = blocks();
    return std::move(program_);
  }

 private:
  Index parent(Index event) const { return (event - 1) / branches_; }
  Index asset_row(Index event, Index asset) const { return event * (assets_ + 1) + asset; }
  Index cash_row(Index event) const { return asset_row(event, assets_); }
  Index wealth_row() const { return asset_row(events_, 0); }
  Index hold(Index event, Index asset) const { return 3 * event * assets_ + asset; }
  Index buy(Index event, Index asset) const { return hold(event, asset) + assets_; }
  Index sell(Index event, Index asset) const { return buy(event, asset) + assets_; }
  Index wealth() const { return hold(events_, 0); }

  /// The first asset is safe. Return and risk rise from there, and all feel the market.
  double growth(Index asset, double market) {
    const double risk = static_cast<double>(asset) / assets_;
    return 1.01 + risk * (0.08 + 0.15 * market + 0.15 * random_.uniform(-1, 1));
  }

  void add_balances(Index event) {
    const double market = random_.uniform(-1, 1);
    for (Index j = 0; j < assets_; ++j) {
      const Index row = asset_row(event, j);
      entries_.push_back({row, hold(event, j), 1});
      entries_.push_back({row, buy(event, j), -1});
      entries_.push_back({row, sell(event, j), 1});
      if (event > 0) entries_.push_back({row, hold(parent(event), j), -growth(j, market)});
      entries_.push_back({cash_row(event), buy(event, j), 1 + transaction_cost});
      entries_.push_back({cash_row(event), sell(event, j), transaction_cost - 1});
    }
    program_.row_lower[cash_row(event)] =
        event == 0 ? budget : -random_.uniform(0, largest_liability / stages_);
  }

  void add_expected_wealth() {
    for (Index leaf = first_leaf_; leaf < events_; ++leaf) {
      for (Index j = 0; j < assets_; ++j) {
        entries_.push_back({wealth_row(), hold(leaf, j), probability_});
      }
    }
    entries_.push_back({wealth_row(), wealth(), -1});
  }

  /// The lower triangle of the Hessian of ρ Σ p (leaf's holdings − expected wealth)².
  SparseMatrix variance() const {
    const double weight = 2 * risk_aversion * probability_;
    SparseMatrix q{.rows = wealth() + 1};
    const auto add = [&q](Index row, double value) {
      q.pattern.indices.push_back(row);
      q.values.push_back(value);
    };
    for (Index j = 0; j < wealth(); ++j) {
      const Index event = j / (3 * assets_);
      if (event >= first_leaf_ && j < buy(event, 0)) {
        for (Index i = j; i < buy(event, 0); ++i) add(i, weight);
        add(wealth(), -weight);
      }
      q.pattern.end_list();
    }
    add(wealth(), 2 * risk_aversion);
    q.pattern.end_list();
    return q;
  }

  /// A block for each event, in reverse, since the root comes last.
  BlockTree blocks() const {
    const Index root = events_ - 1;
    BlockTree tree{std::vector<Index>(events_, -1), std::vector<Index>(wealth_row() + 1, root)};
    for (Index event = 1; event < events_; ++event) {
      tree.parent[root - event] = root - parent(event);
      for (Index row = asset_row(event, 0); row <= cash_row(event); ++row) {
        tree.block_of_row[row] = root - event;
      }
    }
    return tree;
  }

  Index stages_;
  Index branches_;
  Index assets_;
  Index events_;
  Index first_leaf_;
  double probability_;
  Random random_;
  std::vector<Entry> entries_;
  Program program_;
};

Problem generate_alm(const Options& options, Count seed) {
  const double assets = options.number("assets");
  double leaves = 1;
  double events = 1;
  for (Count stage = 1; stage < options.integer("stages"); ++stage) {
    leaves *= options.number("branches");
    events += leaves;
  }
  require_within_limit("order", 3 * events * assets + 1, "alm: the column count");
  require_within_limit("entries", (6 * events + leaves * (assets + 5) / 2) * assets,
                       "alm: the number of entries");
  AlmBuilder builder(options, static_cast<Index>(events), static_cast<Index>(leaves), seed);
  return {.program = builder.build()};
}

}  // namespace

void add_alm_generator(Registry<Generator>& table) {
  constexpr OptionType integer = OptionType::integer;
  table.add({"alm",
             "A quadratic program of assets and liabilities, a block for each event of a tree",
             {{"stages", integer, "Levels of the scenario tree", 3.0, 1, 30},
              {"branches", integer, "Outcomes that follow each event", 4.0, 1, 1e6},
              {"assets", integer, "Assets that can be held, bought and sold", 5.0, 1, 1e6}},
             generate_alm});
}

}  // namespace sparsecube
