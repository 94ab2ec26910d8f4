#include "tools/study/merge.hpp"

#include <fmt/format.h>

#include <map>

#include "sim/errors.hpp"
#include "tools/records/results_json.hpp"
#include "tools/sweep/execute.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

class Merger {
 public:
  void add(const fs::path& folder) {
    StudyResult shard = read_results(folder);
    if (runs_in_all_ < 0) {
      whole_ = {.version = shard.version, .title = shard.title};
      part_ = shard.partial;
      runs_in_all_ = part_ ? part_->runs_in_all : length(shard.runs);
    }
    if (shard.version != whole_.version || shard.title != whole_.title || shard.partial != part_) {
      throw InputError(folder.string() +
                       " is of another study or version than the folders before it; run all shards "
                       "with the same scenarios and --set");
    }
    whole_.platforms.merge(shard.platforms);
    whole_.plausible_machines.merge(shard.plausible_machines);
    for (RunResult& run : shard.runs) add_run(std::move(run), folder);
  }

  StudyResult whole(OutputFolder& out) {
    for (int number = 1; number <= runs_in_all_; ++number) {
      if (runs_.contains(number)) continue;
      throw InputError(fmt::format(
          "the folders hold {} of {} runs, and not run {}; add the missing shard, or --resume it",
          runs_.size(), runs_in_all_, number));
    }
    for (auto& [number, found] : runs_) {
      copy_files(found.run, found.folder, out);
      whole_.runs.push_back(std::move(found.run));
    }
    return std::move(whole_);
  }

 private:
  struct Found {
    RunResult run;
    fs::path folder;
  };

  void add_run(RunResult run, const fs::path& folder) {
    for (const auto& [key, checksum] : run.inputs) {
      const Written setting = run.settings.get(key.substr(0, key.find('.')));
      const std::string input = run.scenario.name + scenario_text({{key, setting}});
      if (checksums_.try_emplace(input, checksum).first->second == checksum) continue;
      throw InputError(
          fmt::format(R"({} read another file for "{}" than a shard before it; rerun it)",
                      folder.string(), key));
    }
    const int number = run.number;
    const auto earlier = runs_.find(number);
    if (earlier != runs_.end() && earlier->second.run.settings != run.settings) {
      throw InputError(folder.string() + " is of another study than " +
                       earlier->second.folder.string() + "; merge only the shards of one");
    }
    if (earlier == runs_.end() || run.ok()) runs_[number] = {std::move(run), folder};
  }

  StudyResult whole_;
  std::optional<PartOfStudy> part_;
  int runs_in_all_ = -1;
  std::map<int, Found> runs_;
  std::map<std::string, std::string> checksums_;
};

}  // namespace

void copy_files(const RunResult& run, const fs::path& from, OutputFolder& out) {
  for (const auto& [key, name] : run.files) {
    if (fs::path(name).parent_path() != run_folder(run.number) ||
        !fs::is_regular_file(from / name)) {
      throw InputError(fmt::format("{} lacks the file {} of run {}; --resume that shard or study",
                                   from.string(), name, run.number));
    }
    fs::create_directories(out.drafts() / run_folder(run.number));
    fs::copy_file(from / name, out.drafts() / name);
    out.install_draft(name);
  }
}

StudyResult merged_results(const std::vector<fs::path>& shards, OutputFolder& for_files) {
  Merger merger;
  for (const fs::path& folder : shards) merger.add(folder);
  return merger.whole(for_files);
}

}  // namespace sparsecube
