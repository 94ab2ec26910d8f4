#include "tools/grade/submissions.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

#include <algorithm>
#include <fstream>
#include <map>

#include "sim/errors.hpp"
#include "tools/common/natural_order.hpp"
#include "tools/common/text.hpp"
#include "tools/heuristics/command.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube::grade {
namespace fs = std::filesystem;
namespace {

constexpr std::uintmax_t most_submission_megabytes = 64;
constexpr std::size_t most_page_name_bytes = 200;

std::string on_one_line(const std::string& bytes) {
  std::string line = printable_output(bytes);
  std::ranges::replace(line, '\n', '?');
  std::ranges::replace(line, '\t', '?');
  return line;
}

std::string page_name_for(const std::string& stem) {
  if (stem == on_one_line(stem) && stem.size() <= most_page_name_bytes) return stem + ".html";
  return fmt::format("{}-{:.12}.html", on_one_line(stem.substr(0, most_page_name_bytes / 3)),
                     sha256(stem));
}

bool has_python_extension(const fs::path& file) {
  return text::lowered(file.extension().string()) == ".py";
}

/// An executable is told by its first bytes, since archives and uploads lose the permission.
std::string fault_of_file(const fs::path& file) {
  const fs::file_status status = fs::symlink_status(file);
  if (fs::is_symlink(status)) return "is a link; hand in the file itself";
  if (fs::is_directory(status)) return "is a folder; hand in one file";
  if (!fs::is_regular_file(status)) return "is not a plain file";
  if (fs::file_size(file) == 0) return "is empty";
  if (fs::file_size(file) > most_submission_megabytes * 1'000'000) {
    return fmt::format("is larger than {} MB", most_submission_megabytes);
  }
  std::ifstream stream(file, std::ios::binary);
  if (!stream) return "cannot be read";
  std::string start(4, ' ');
  stream.read(start.data(), std::ssize(start));
  if (has_python_extension(file) || start.starts_with("#!") || start == "\177ELF") return "";
  return "is no program; hand in a .py file, a script that starts with #!, or a Linux executable";
}

/// Of the files with one stem, such as a program and its source, just one may be a program.
Submission submission_among(const std::string& stem, std::vector<fs::path> files) {
  std::ranges::sort(files);
  Submission submission{on_one_line(stem), page_name_for(stem), files.front()};
  std::vector<std::string> programs;
  for (const fs::path& file : files) {
    if (!fault_of_file(file).empty()) continue;
    programs.push_back(on_one_line(file.filename()));
    submission.file = file;
  }
  if (programs.empty()) {
    submission.fault =
        on_one_line(submission.file.filename()) + " " + fault_of_file(submission.file);
  } else if (programs.size() > 1) {
    submission.fault = fmt::format("{} have the same name; keep one", fmt::join(programs, " and "));
  }
  return submission;
}

bool is_clutter(const std::string& name) {
  return name.starts_with('.') || name == "__pycache__" || name == "__MACOSX";
}

}  // namespace

bool Submission::is_python() const { return has_python_extension(file); }

bool lies_in(const fs::path& inner, const fs::path& outer) {
  return std::mismatch(outer.begin(), outer.end(), inner.begin(), inner.end()).first == outer.end();
}

std::vector<Submission> find_submissions(const fs::path& path, const fs::path& out) {
  if (!fs::exists(path)) {
    throw InputError("there is no " + path.string() + "; name the folder of the submissions");
  }
  if (!fs::is_directory(path)) return {submission_among(path.stem(), {path})};
  const fs::path folder = fs::canonical(path);
  const fs::path marks = fs::weakly_canonical(fs::absolute(out));
  if (marks == folder || marks == folder / "") {
    throw InputError(out.string() + " holds the submissions; choose another --out");
  }
  std::map<std::string, std::vector<fs::path>> by_stem;
  for (const fs::directory_entry& entry : fs::directory_iterator(folder)) {
    if (is_clutter(entry.path().filename()) || lies_in(marks, entry.path())) continue;
    by_stem[entry.path().stem()].push_back(entry.path());
  }
  if (by_stem.empty()) {
    throw InputError(path.string() + " holds no submission; put a file there for each student");
  }
  std::vector<Submission> all;
  all.reserve(by_stem.size());
  for (const auto& [stem, files] : by_stem) all.push_back(submission_among(stem, files));
  std::ranges::stable_sort(all, natural_less, &Submission::name);
  return all;
}

}  // namespace sparsecube::grade
