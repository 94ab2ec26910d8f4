#pragma once

#include <filesystem>
#include <map>
#include <set>
#include <string>
#include <string_view>

namespace sparsecube {

/// A study's folder, locked against other studies. It keeps a list of the files written there with
/// their checksums, and throws InputError rather than replace or remove any other.
class OutputFolder {
 public:
  explicit OutputFolder(std::filesystem::path folder);
  ~OutputFolder();
  OutputFolder(const OutputFolder&) = delete;
  OutputFolder& operator=(const OutputFolder&) = delete;

  const std::filesystem::path& path() const { return folder_; }
  /// For what must outlive a crash.
  std::filesystem::path state() const { return folder_ / ".sparsecube"; }
  /// For files on their way in, under the names that they will have. It is removed at the end.
  std::filesystem::path drafts() const { return state() / "drafts"; }

  /// All names are relative to the folder.
  void require_free(const std::string& name) const;
  void write(const std::string& name, std::string_view contents);
  void install_draft(const std::string& name);
  /// Spares a file from `remove_stale`, if it is still as we wrote it.
  bool keep(const std::string& name);
  /// Removes those of our files under `prefix` that were not written or kept since the opening.
  void remove_stale(const std::string& prefix);

 private:
  bool is_ours(const std::string& name) const;

  std::filesystem::path folder_;
  int lock_ = -1;
  std::map<std::string, std::set<std::string>> checksums_;
  std::map<std::string, std::string> current_;
};

}  // namespace sparsecube
