#include "tools/reproduce/downloads.hpp"

#include "tools/problems/data/catalogue.hpp"
#include "tools/problems/data/lookup.hpp"
#include "tools/problems/data_sets.hpp"

namespace sparsecube::reproduce {
namespace {

constexpr int failed_downloads_to_give_up = 3;

bool is_missing(const std::string& problem, const ProblemSearch& search) {
  if (std::ranges::count(catalogue(), problem, &CatalogueEntry::full_name) == 0) return false;
  try {
    find_problem_file(problem, search);
    return false;
  } catch (const InputError&) {
    return true;
  }
}

}  // namespace

const std::string& Downloads::obstacle(const std::string& problem,
                                       const std::filesystem::path& base) {
  const auto [known, is_new] = obstacles_.try_emplace(problem);
  if (is_new && is_missing(problem, {base, request_.data})) known->second = fetch(problem);
  return known->second;
}

std::string Downloads::fetch(const std::string& problem) {
  if (request_.offline) return "the problem is not here, and --offline was given";
  if (request_.sweep.should_stop()) return "the command was stopped";
  if (failures_in_a_row_ == failed_downloads_to_give_up) {
    return "the problem is not here, and was not tried after several downloads had failed";
  }
  std::string outcome;
  try {
    request_.tell("Fetching " + problem);
    fetch_data({problem, request_.data, request_.mirror, [&](auto& line) { outcome = line; }});
    failures_in_a_row_ = 0;
    return "";
  } catch (const RunError&) {
    outcome.erase(0, problem.size() + 2);
  } catch (const InputError& unwritable) {
    outcome = unwritable.what();
  }
  ++failures_in_a_row_;
  return outcome;
}

}  // namespace sparsecube::reproduce
