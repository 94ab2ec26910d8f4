#pragma once

#include <chrono>
#include <string>

namespace sparsecube {

/// A bar on standard error if that is a terminal, else a line now and then.
class Progress {
 public:
  Progress(int total, bool quiet);
  ~Progress() { clear(); }
  Progress(const Progress&) = delete;
  Progress& operator=(const Progress&) = delete;

  void show(int done, int failed);
  /// For work of unequal parts: the share that is done, and what to say of it.
  void show(double share, const std::string& words);
  void clear() const;

 private:
  double seconds() const;

  int total_;
  bool quiet_;
  bool terminal_;
  double last_line_ = 0;
  std::chrono::steady_clock::time_point start_ = std::chrono::steady_clock::now();
};

}  // namespace sparsecube
