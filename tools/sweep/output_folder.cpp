#include "tools/sweep/output_folder.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <unistd.h>

#include <algorithm>
#include <cstring>
#include <fstream>

#include "sim/errors.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

[[noreturn]] void cannot_write(const fs::path& path, const std::string& reason) {
  throw InputError(fmt::format("cannot write {}: {}; make room, or choose another --out",
                               path.string(), reason));
}

void create_folder(const fs::path& folder) {
  std::error_code error;
  fs::create_directories(folder, error);
  if (error) cannot_write(folder, error.message());
}

bool stays_inside(const fs::path& name) {
  return name.is_relative() && std::ranges::count(name, fs::path("..")) == 0;
}

}  // namespace

OutputFolder::OutputFolder(fs::path folder) : folder_(std::move(folder)) {
  create_folder(state());
  // A lock of this kind is not inherited by workers, and ends with its process.
  lock_ = open((state() / "lock").c_str(), O_WRONLY | O_CREAT | O_CLOEXEC, 0666);
  if (lock_ < 0) cannot_write(state() / "lock", strerror(errno));
  if (lockf(lock_, F_TLOCK, 0) != 0 && (errno == EAGAIN || errno == EACCES)) {
    close(lock_);
    throw InputError("another study is writing to " + folder_.string() + "; choose another --out");
  }
  std::error_code ignored;
  fs::remove_all(drafts(), ignored);
  create_folder(drafts());
  std::ifstream list(state() / "written");
  for (std::string line; std::getline(list, line);) {
    const std::size_t gap = line.find(' ');
    if (gap == std::string::npos || !stays_inside(line.substr(gap + 1))) continue;
    checksums_[line.substr(gap + 1)].insert(line.substr(0, gap));
  }
}

OutputFolder::~OutputFolder() {
  std::error_code ignored;
  fs::remove_all(drafts(), ignored);
  close(lock_);
}

bool OutputFolder::is_ours(const std::string& name) const {
  const auto found = checksums_.find(name);
  return found != checksums_.end() && fs::is_regular_file(fs::symlink_status(folder_ / name)) &&
         found->second.contains(file_sha256(folder_ / name));
}

void OutputFolder::require_free(const std::string& name) const {
  if (!fs::exists(fs::symlink_status(folder_ / name)) || is_ours(name)) return;
  throw InputError(
      fmt::format("{} {}, so it will not be overwritten; move it away, or choose another --out",
                  (folder_ / name).string(),
                  checksums_.contains(name) ? "has been changed since sparsecube wrote it"
                                            : "was not written there by sparsecube"));
}

void OutputFolder::write(const std::string& name, std::string_view contents) {
  write_file(drafts() / name, contents);
  install_draft(name);
}

void OutputFolder::install_draft(const std::string& name) {
  const fs::path target = folder_ / name;
  const std::string checksum = file_sha256(drafts() / name);
  if (!fs::is_regular_file(target) || file_sha256(target) != checksum) require_free(name);
  // The list comes first, so that after a crash the old file and the new are both known.
  if (checksums_[name].insert(checksum).second &&
      !(std::ofstream(state() / "written", std::ios::app) << '\n'
                                                          << checksum << ' ' << name)
           .flush()) {
    cannot_write(state() / "written", strerror(errno));
  }
  create_folder(target.parent_path());
  std::error_code error;
  fs::rename(drafts() / name, target, error);
  if (error) cannot_write(target, error.message());
  current_[name] = checksum;
}

bool OutputFolder::keep(const std::string& name) {
  if (!is_ours(name)) return false;
  current_[name] = file_sha256(folder_ / name);
  return true;
}

void OutputFolder::remove_stale(const std::string& prefix) {
  std::string list;
  for (auto& [name, checksums] : checksums_) {
    if (current_.contains(name)) {
      checksums = {current_[name]};
    } else if (name.starts_with(prefix)) {
      std::error_code not_empty;
      if (is_ours(name)) fs::remove(folder_ / name);
      for (fs::path above = name; !(above = above.parent_path()).empty();) {
        if (fs::is_directory(fs::symlink_status(folder_ / above)))
          fs::remove(folder_ / above, not_empty);
      }
      checksums.clear();
    }
    for (const std::string& checksum : checksums) list += fmt::format("\n{} {}", checksum, name);
  }
  write_file(state() / "written", list);
}

}  // namespace sparsecube
