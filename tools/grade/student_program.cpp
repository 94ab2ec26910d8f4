#include "tools/grade/student_program.hpp"

#include <fmt/format.h>
#include <unistd.h>

#include <csignal>
#include <cstring>
#include <fstream>

namespace sparsecube::grade {
namespace fs = std::filesystem;
namespace {

constexpr int most_processes = 32;
constexpr Count most_error_bytes = 1'000'000;
/// A shell, and bubblewrap too, exits with this plus the signal that ended its command.
constexpr int status_of_signals = 128;

void add_children(int process, std::vector<int>& processes) {
  std::error_code gone;
  for (fs::directory_iterator thread(fmt::format("/proc/{}/task", process), gone), end;
       !gone && thread != end; thread.increment(gone)) {
    std::ifstream children(thread->path() / "children");
    for (int child = 0; children >> child;) processes.push_back(child);
  }
}

double resident_megabytes(int process) {
  double mapped = 0, resident = 0;
  std::ifstream(fmt::format("/proc/{}/statm", process)) >> mapped >> resident;
  return resident * static_cast<double>(sysconf(_SC_PAGESIZE)) / 1e6;
}

/// What a process and its descendants use too much of. The kernel's limits hold for each alone.
std::string excess_of(int process, double most_megabytes) {
  std::vector<int> processes{process};
  double megabytes = 0;
  for (std::size_t k = 0; k < processes.size(); ++k) {
    megabytes += resident_megabytes(processes[k]);
    add_children(processes[k], processes);
    if (length(processes) > most_processes) {
      return fmt::format("was stopped for starting more than {} processes", most_processes);
    }
  }
  if (megabytes <= most_megabytes) return "";
  return fmt::format("was stopped for using more than {} MB of memory", most_megabytes);
}

/// Of a program that ended by itself, the last words usually say why.
std::string reason_for(const CommandOutcome& outcome, const std::string& errors,
                       const Allowance& allowance) {
  if (!outcome.exit_status) return outcome.failure;
  const auto mentions = [&](const char* word) { return errors.find(word) != std::string::npos; };
  if (mentions("MemoryError") || mentions("std::bad_alloc")) {
    return fmt::format("ran out of memory, of which it may use {} MB", allowance.megabytes);
  }
  const int signal = *outcome.exit_status - status_of_signals;
  const std::string end =
      signal > 0 && signal <= SIGSYS
          ? fmt::format("was ended by signal {} ({})", signal, strsignal(signal))
          : outcome.failure;
  return errors.empty() ? end : end + ": " + errors.substr(errors.rfind('\n') + 1);
}

}  // namespace

StudentProgram::StudentProgram(const Submission& submission, const fs::path& helper,
                               const fs::path& folder, const Sandbox& sandbox)
    : allowance_(sandbox.allowance()) {
  // Under its own name, such as json.py, it could stand in for a module that it imports.
  const std::string name = submission.is_python() ? "submission.py" : "submission";
  fs::create_directories(folder);
  fs::copy_file(submission.file, folder / name);
  fs::permissions(folder / name, fs::perms::owner_all);
  if (!helper.empty()) fs::copy_file(helper, folder / helper.filename());
  command_ = sandbox.command(folder, helper.empty() ? name : helper.filename().string());
  command_.errors_limit = most_error_bytes;
  command_.objection = [most = allowance_.megabytes](int first) { return excess_of(first, most); };
}

void StudentProgram::ask(const Question& question, Count answer_bytes,
                         const std::function<void(const std::string&)>& read) const {
  Command command = command_;
  command.output_limit = answer_bytes;
  const CommandOutcome outcome = run_command(command, question.text());
  const std::string errors = printable_output(outcome.errors);
  std::string reason;
  try {
    if (outcome.failure.empty()) return read(outcome.output);
    reason = reason_for(outcome, errors, allowance_);
  } catch (const RunError& error) {
    reason = fmt::format("gave a bad answer: {}", error.what());
  }
  throw RunError(
      fmt::format("it {}{}{}", reason, errors.empty() ? "" : "\nIts standard error:\n", errors));
}

}  // namespace sparsecube::grade
