#include "tools/grade/sandbox.hpp"

#include <fmt/format.h>
#include <glob.h>
#include <unistd.h>

#include <cmath>
#include <cstdlib>
#include <set>

#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/grade/submissions.hpp"

namespace sparsecube::grade {
namespace fs = std::filesystem;
namespace {

using Arguments = std::vector<std::string>;

constexpr Count scratch_bytes = 64'000'000;
constexpr double seconds_to_start = 60;
constexpr Count bytes_of_a_probe = 1 << 16;
constexpr const char* folder_inside = "/lab";

void append(Arguments& words, const Arguments& more) {
  words.insert(words.end(), more.begin(), more.end());
}

/// Relative entries of the PATH are passed over, since they may lead to a submission.
fs::path program_on_path(const std::string& name) {
  const char* path = std::getenv("PATH");
  for (const std::string& folder : text::split(path ? path : "/usr/bin", ':')) {
    fs::path file = fs::path(folder) / name;
    if (file.is_absolute() && access(file.c_str(), X_OK) == 0) return file;
  }
  return {};
}

struct Python {
  fs::path program;
  std::set<fs::path> prefixes;  ///< its own, and that of its virtual environment
};

/// The python3 on the PATH may be a script that chooses among several, so it is asked.
Python find_python() {
  const fs::path starter = program_on_path("python3");
  if (starter.empty()) return {};
  const char* script =
      "import os, sys\n"
      "own = sys.executable if sys.prefix != sys.base_prefix else "
      "os.path.realpath(sys.executable)\n"
      "print(own, sys.prefix, sys.base_prefix, os.path.realpath(sys.base_prefix), sep='\\n')";
  const CommandOutcome answer =
      run_command({{starter, "-I", "-c", script}, "/", seconds_to_start, bytes_of_a_probe}, "");
  const Arguments lines = text::split(text::trimmed(answer.output), '\n');
  if (!answer.failure.empty() || lines.size() != 4) return {};
  return {lines.front(), {lines.begin() + 1, lines.end()}};
}

/// Where an installation under `prefix` has this program, its library and the model answers.
std::vector<fs::path> installed_under(const fs::path& prefix) {
  std::string literal;
  for (const char letter : prefix.string()) {
    if (letter != '/') literal += '\\';
    literal += letter;
  }
  glob_t found{};
  glob((literal + "/{bin,share,lib*,lib/*-linux-*,lib*/python*/*-packages}/sparsecube").c_str(),
       GLOB_BRACE, nullptr, &found);
  std::vector<fs::path> paths(found.gl_pathv, found.gl_pathv + found.gl_pathc);
  globfree(&found);
  return paths;
}

std::set<fs::path> all_secrets(std::vector<fs::path> paths, std::set<fs::path> prefixes) {
  prefixes.insert({"/usr", "/usr/local"});
  for (const fs::path& prefix : prefixes) {
    for (fs::path& path : installed_under(prefix)) paths.push_back(std::move(path));
  }
  paths.insert(paths.end(), {resource_folder(), "/proc/self/exe", "/usr/src", "/usr/local/src"});
  std::set<fs::path> secrets;
  for (const fs::path& path : paths) {
    std::error_code absent;
    if (fs::path real = fs::canonical(path, absent); !absent) secrets.insert(std::move(real));
  }
  return secrets;
}

/// Shows a path of the host read-only, with a cover on each secret in it.
void show(Arguments& words, const fs::path& path, const std::set<fs::path>& secrets) {
  std::error_code absent;
  const fs::path real = fs::canonical(path, absent);
  if (absent) return;
  append(words, {"--ro-bind", real, path});
  fs::path covered;
  for (const fs::path& secret : secrets) {
    if (!lies_in(secret, real) || (!covered.empty() && lies_in(secret, covered))) continue;
    covered = secret;
    const std::string inside = secret == real ? path : path / secret.lexically_relative(real);
    append(words, fs::is_directory(secret) ? Arguments{"--tmpfs", inside, "--remount-ro", inside}
                                           : Arguments{"--ro-bind", "/dev/null", inside});
  }
}

Arguments isolation(const Python& python, const std::set<fs::path>& secrets) {
  // Under root, a command would keep the capability to lift the covers.
  Arguments words{
      "--unshare-all", "--unshare-user",    "--disable-userns", "--cap-drop", "ALL", "--hostname",
      "lab",           "--die-with-parent", "--new-session"};
  append(words, {"--dev", "/dev", "--remount-ro", "/dev"});
  append(words, {"--proc", "/proc", "--remount-ro", "/proc"});
  append(words, {"--size", std::to_string(scratch_bytes), "--tmpfs", "/tmp", "--chdir", "/tmp"});
  for (const char* path : {"/usr", "/etc/alternatives", "/etc/ld.so.cache"}) {
    show(words, path, secrets);
  }
  for (const char* path : {"/bin", "/sbin", "/lib", "/lib32", "/lib64"}) {
    if (fs::is_symlink(path)) {
      append(words, {"--symlink", fs::read_symlink(path), path});
    } else {
      show(words, path, secrets);
    }
  }
  // A prefix may be a home or a project's folder, so only Python's parts of it are shown.
  for (const fs::path& prefix : python.prefixes) {
    if (lies_in(prefix, "/usr") || prefix == "/") continue;
    for (const char* part : {"bin", "lib", "lib64", "pyvenv.cfg"}) {
      show(words, prefix / part, secrets);
    }
  }
  return words;
}

}  // namespace

Sandbox::Sandbox(const std::vector<fs::path>& secrets, Allowance allowance, bool needs_python)
    : allowance_(allowance) {
  const Python python = find_python();
  python_ = python.program;
  if (needs_python && python_.empty()) {
    throw InputError("a .py submission needs Python; put a working python3 on the PATH");
  }
  const fs::path program = program_on_path("bwrap");
  if (program.empty()) {
    obstacle_ = "there is no bwrap on the PATH";
    return;
  }
  bubblewrap_ = {program};
  append(bubblewrap_, isolation(python, all_secrets(secrets, python.prefixes)));
  obstacle_ = try_out(needs_python);
  if (!obstacle_.empty()) bubblewrap_.clear();
}

std::string Sandbox::try_out(bool needs_python) const {
  Command trial = confined("", needs_python ? Arguments{python_, "-c", ""} : Arguments{"true"});
  trial.time_limit = seconds_to_start;
  trial.output_limit = bytes_of_a_probe;
  const CommandOutcome outcome = run_command(trial, "");
  if (outcome.failure.empty()) return "";
  return fmt::format("a trial {} ({})", outcome.failure, printable_output(outcome.errors));
}

Command Sandbox::command(const fs::path& folder, const std::string& program) const {
  const std::string file = (bubblewrap_.empty() ? folder : folder_inside) / fs::path(program);
  return confined(folder,
                  program.ends_with(".py") ? Arguments{python_, "-B", file} : Arguments{file});
}

Command Sandbox::confined(const fs::path& folder, const Arguments& words) const {
  const bool isolated = !bubblewrap_.empty();
  const std::string home = isolated ? "/tmp" : folder;
  const std::string beside_python = python_.empty() ? "" : python_.parent_path().string() + ":";
  // Bubblewrap itself starts with no more than this, since its environment can be read from inside.
  Arguments all{"/usr/bin/env", "-i", "PATH=" + beside_python + "/usr/local/bin:/usr/bin:/bin"};
  append(all, {"HOME=" + home, "TMPDIR=" + home, "LC_ALL=C.UTF-8", "PYTHONHASHSEED=0",
               "OPENBLAS_NUM_THREADS=1", "OMP_NUM_THREADS=1"});
  if (isolated) {
    append(all, bubblewrap_);
    if (!folder.empty()) append(all, {"--ro-bind", folder, folder_inside});
    append(all, {"--remount-ro", "/", "--"});
  }
  // These stand behind the watch on memory and processes, which gives the clearer reason.
  append(all, {"prlimit", "--core=0", "--nofile=256", fmt::format("--fsize={}", scratch_bytes),
               fmt::format("--data={}", std::llround(2e6 * allowance_.megabytes))});
  if (isolated) all.emplace_back("--nproc=256");  // Outside, it would count all of the user's.
  all.emplace_back("--");
  append(all, words);
  return {.words = all, .folder = isolated ? "/" : folder, .time_limit = allowance_.seconds};
}

}  // namespace sparsecube::grade
