#include "tools/cli/grade_command.hpp"

#include <fmt/format.h>

#include "tools/cli/process.hpp"
#include "tools/cli/progress.hpp"
#include "tools/common/text.hpp"
#include "tools/grade/feedback.hpp"

namespace sparsecube {
namespace fs = std::filesystem;
namespace {

grade::Sandbox sandbox_for(const grade::Lab& lab, const std::vector<grade::Submission>& submissions,
                           const fs::path& out, bool allow_external) {
  const bool has_python = std::ranges::any_of(
      submissions, [](const auto& one) { return one.fault.empty() && one.is_python(); });
  const auto folder_of = [](const fs::path& file) { return fs::absolute(file).parent_path(); };
  grade::Sandbox sandbox({folder_of(lab.file), folder_of(submissions.front().file), out},
                         lab.allowance, has_python);
  if (sandbox.obstacle().empty()) return sandbox;
  if (!allow_external) {
    throw InputError(fmt::format(
        "the submissions cannot be isolated: {}. Install bubblewrap 0.8 or later, on a system that "
        "allows user namespaces; or, if you trust them with all your rights, add --allow-external",
        sandbox.obstacle()));
  }
  fmt::print(stderr, "warning: the submissions are not isolated: {}\n", sandbox.obstacle());
  return sandbox;
}

/// Those of students who are no longer in the folder. Another command's files stay.
void remove_earlier_pages(OutputFolder& out) {
  std::vector<std::string> pages;
  for (const fs::directory_entry& entry : fs::directory_iterator(out.path())) {
    if (grade::is_feedback_page(entry.path())) pages.push_back(entry.path().filename());
  }
  for (const std::string& page : pages) out.remove_stale(page);
}

}  // namespace

int command_grade(const std::string& lab_name, const fs::path& folder, const StudyRequest& request,
                  RunFlags flags) {
  const grade::Lab lab = grade::read_lab(lab_name, request);
  for (const std::string& warning : lab.plan.warnings) {
    fmt::print(stderr, "warning: {}\n", text::printable(warning));
  }
  if (flags.out.empty()) flags.out = fs::path("results") / (lab.name + "-marks");
  const std::vector<grade::Submission> submissions = grade::find_submissions(folder, flags.out);
  OutputFolder out(flags.out);
  out.require_free("marks.csv");
  for (const grade::Submission& submission : submissions) out.require_free(submission.page);
  const grade::Sandbox sandbox = sandbox_for(lab, submissions, flags.out, request.allow_external);

  const InterruptWatch watch;
  Progress progress(length(submissions) * length(lab.plan.runs), /*quiet=*/false);
  flags.sweep.should_stop = InterruptWatch::was_interrupted;
  flags.sweep.on_progress = [&](int done, int failed) { progress.show(done, failed); };
  const std::optional<grade::Marks> marks =
      grade::mark_submissions(lab, submissions, sandbox, out.drafts(), flags.sweep);
  progress.clear();
  if (!marks) {
    fmt::print(stderr, "Stopped. No marks are written.\n");
    return exit_interrupted;
  }

  for (const grade::Marked& marked : marks->all) {
    out.write(marked.submission.page, grade::feedback_page(lab, marks->reference, marked));
  }
  out.write("marks.csv", grade::marks_csv(*marks));
  remove_earlier_pages(out);
  const fs::path first = submissions.size() == 1 ? submissions.front().page : "marks.csv";
  fmt::print("{}See {}\n", grade::marks_text(*marks),
             text::printable((flags.out / first).string()));
  return 0;
}

}  // namespace sparsecube
