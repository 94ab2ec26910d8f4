#pragma once

#include "tools/grade/sandbox.hpp"
#include "tools/grade/submissions.hpp"
#include "tools/heuristics/question.hpp"

namespace sparsecube::grade {

/// A submission that is ready to be asked. All that ever comes back from it is its output.
class StudentProgram {
 public:
  /// Copies it into `folder`, which is new. With a `helper`, that Python file is run in its place.
  StudentProgram(const Submission& submission, const std::filesystem::path& helper,
                 const std::filesystem::path& folder, const Sandbox& sandbox);

  /// Runs it, and has `read` take its output. A failure is a RunError, whose first line is the
  /// reason and whose other lines are the details.
  void ask(const Question& question, Count answer_bytes,
           const std::function<void(const std::string&)>& read) const;

 private:
  Command command_;
  Allowance allowance_;
};

}  // namespace sparsecube::grade
