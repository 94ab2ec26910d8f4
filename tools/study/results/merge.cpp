#include "tools/study/results/merge.hpp"

#include <fmt/core.h>

#include <map>
#include <nlohmann/json.hpp>

#include "sim/errors.hpp"
#include "tools/study/json_text.hpp"
#include "tools/study/results/results.hpp"
#include "tools/study/sweep/execute.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

class Merger {  // NOLINT(bugprone-exception-escape): a null Json never throws
 public:
  void add(const fs::path& folder) {
    Json results = read_results(folder);
    if (heading_.is_null())
      runs_in_all_ = results.contains("partial") ? results["partial"].at("runs_in_all").get<int>()
                                                 : length(results["runs"]);
    for (const auto& [name, constants] : results.at("platforms").items()) {
      platforms_.try_emplace(name, constants);
    }
    for (Json& run : results["runs"]) add_run(std::move(run), folder);
    for (const char* key : {"platforms", "runs", "agreement", "leaderboard"}) results.erase(key);
    if (heading_.is_null()) heading_ = results;
    if (heading_ != results) {
      throw InputError(folder.string() +
                       " is of another study or version than the folders before it; run all shards "
                       "with the same scenarios and --set");
    }
  }

  Json whole(OutputFolder& out) {
    for (int number = 1; number <= runs_in_all_; ++number) {
      if (runs_.contains(number)) continue;
      throw InputError(fmt::format(
          "the folders hold {} of {} runs, and not run {}; add the missing shard, or --resume it",
          runs_.size(), runs_in_all_, number));
    }
    Json results = heading_;
    results.erase("partial");
    results["platforms"] = platforms_;
    results["runs"] = Json::array();
    for (auto& [number, found] : runs_) {
      for (const Json& name : found.run.value("files", Json::object())) {
        copy_in(name, number, found.folder, out);
      }
      results["runs"].push_back(std::move(found.run));
    }
    compare_runs(results);
    return results;
  }

 private:
  struct Found {  // NOLINT(bugprone-exception-escape): a null Json never throws
    Json run;
    fs::path folder;
  };

  void add_run(Json run, const fs::path& folder) {
    for (const auto& [key, checksum] : run.at("inputs").items()) {
      const std::string setting = key.substr(0, key.find('.'));
      const std::string input =
          json_text(run.at("scenario")) + key + json_text(run.at("settings").at(setting));
      if (checksums_.try_emplace(input, checksum).first->second == checksum) continue;
      throw InputError(
          fmt::format(R"({} read another file for "{}" than a shard before it; rerun it)",
                      folder.string(), key));
    }
    const int number = run.at("number");
    const auto earlier = runs_.find(number);
    if (earlier != runs_.end() && earlier->second.run["settings"] != run["settings"]) {
      throw InputError(folder.string() + " is of another study than " +
                       earlier->second.folder.string() + "; merge only the shards of one");
    }
    if (earlier == runs_.end() || run.at("status") == "ok")
      runs_[number] = {std::move(run), folder};
  }

  static void copy_in(const std::string& name, int number, const fs::path& from,
                      OutputFolder& out) {
    if (fs::path(name).parent_path() != run_folder(number) || !fs::is_regular_file(from / name)) {
      throw InputError(fmt::format("{} lacks the file {} of run {}; --resume that shard",
                                   from.string(), name, number));
    }
    fs::create_directories(out.drafts() / run_folder(number));
    fs::copy_file(from / name, out.drafts() / name);
    out.install_draft(name);
  }

  Json heading_;
  int runs_in_all_ = 0;
  std::map<int, Found> runs_;
  std::map<std::string, Json> platforms_;
  std::map<std::string, Json> checksums_;
};

}  // namespace

Json merged_results(const std::vector<fs::path>& shards, OutputFolder& for_files) {
  Merger merger;
  try {
    for (const fs::path& folder : shards) merger.add(folder);
    return merger.whole(for_files);
  } catch (const Json::exception& error) {
    throw InputError(std::string("a shard's results.json is damaged; rerun it: ") + error.what());
  }
}

}  // namespace sparsecube
