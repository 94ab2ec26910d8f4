#include "tools/cli/command_line.hpp"

#include <CLI/CLI.hpp>

#include "sim/errors.hpp"
#include "sim/suggest.hpp"
#include "tools/cli/course_command.hpp"
#include "tools/cli/describe.hpp"
#include "tools/cli/grade_command.hpp"
#include "tools/cli/process.hpp"
#include "tools/cli/reproduce_command.hpp"
#include "tools/cli/study_commands.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/data_sets.hpp"
#include "tools/problems/limits.hpp"

namespace sparsecube {
namespace {

Shard shard_from(const std::string& written) {
  const std::vector<std::string> parts = text::split(written, '/');
  const double index = text::number_in(parts.front()).value_or(0);
  const double count = text::number_in(parts.back()).value_or(0);
  if (parts.size() != 2 || index < 1 || index > count || count > 1e9 ||
      index != std::floor(index) || count != std::floor(count)) {
    throw InputError("--shard " + written + ": write I/N, with I from 1 to N");
  }
  return {static_cast<int>(index), static_cast<int>(count)};
}

/// Declares the commands and their flags, and keeps the values that they are given.
class CommandLine {
 public:
  explicit CommandLine(const Backend& backend) : backend_(backend) {
    app_.set_version_flag("--version", "sparsecube " + version());
    app_.require_subcommand(1);
    request_.most_nodes = backend.most_nodes;
    declare_reproduce();
    declare_run();
    declare_check();
    declare_explain();
    declare_course();
    declare_list();
    declare_info();
    declare_data();
    declare_report();
    declare_merge();
    declare_calibrate();
    declare_grade();
  }

  int run(int argc, char** argv) {
    if (argc > 1 && argv[1][0] != '-') require_command(argv[1]);
    try {
      app_.parse(argc, argv);
    } catch (const CLI::ParseError& error) {
      if (argc == 1 && backend_.writes) std::cerr << app_.help();
      if (backend_.writes && argc > 1) app_.exit(error);
      return error.get_exit_code() == 0 ? 0 : exit_bad_input;
    }
    for (const std::string& assignment : limits_) set_limit(assignment);
    return actions_.at(app_.get_subcommands().front()->get_name())();
  }

 private:
  void require_command(const std::string& word) const {
    if (actions_.contains(word)) return;
    std::vector<std::string> names;
    names.reserve(actions_.size());
    for (const auto& [name, action] : actions_) names.push_back(name);
    throw InputError("unknown command \"" + word + "\"; " + suggest(word, names));
  }

  CLI::App& command(const std::string& name, const std::string& summary,
                    std::function<int()> action) {
    actions_[name] = std::move(action);
    CLI::App& added = *app_.add_subcommand(name, summary);
    repeatable(added, "--limit", limits_, "Adjust a limit on input; see `list limits`",
               "NAME=VALUE");
    return added;
  }

  static void repeatable(CLI::App& to, const std::string& flag, std::vector<std::string>& values,
                         const std::string& summary, const std::string& form) {
    to.add_option(flag, values, summary)->allow_extra_args(false)->type_name(form);
  }

  void add_data_flag(CLI::App& to) {
    to.add_option("--data", data_, "A folder of data sets")->type_name("DIR");
  }

  void add_jobs_flag(CLI::App& to) {
    to.add_option("-j,--jobs", flags_.sweep.jobs, "Runs at a time; by default one a core")
        ->check(CLI::Range(1, 4096));
  }

  void add_scenario_flags(CLI::App& to) {
    to.add_option("scenarios", request_.scenarios, "Files, folders, or shipped scenarios");
    repeatable(to, "--set", request_.overrides, "Replace a key, or KEY.OPTION", "KEY=VALUE");
    add_data_flag(to);
    to.add_flag("--allow-external", request_.allow_external,
                "Start the commands that scenarios name");
    to.add_option("--shard", shard_, "Only every N-th run, from the I-th")->type_name("I/N");
  }

  void require_simulator(const std::string& name) const {
    if (backend_.make_computer) throw InputError(name + " needs the simulator: use sparsecube");
  }

  const StudyRequest& request() {
    request_.data = data_;
    request_.shard = shard_from(shard_);
    return request_;
  }

  void declare_reproduce() {
    CLI::App& papers = command(
        "reproduce", "Regenerate papers' tables and figures, and judge their findings", [this] {
          require_simulator("reproduce");
          reproduction_.data = data_;
          reproduction_.sweep = flags_.sweep;
          if (!out_.empty()) reproduction_.out = out_;
          return command_reproduce(names_, reproduction_);
        });
    papers.add_option("papers", names_, "See `list papers`; by default all");
    papers.add_option("--out", out_, "The pages' folder; by default results/papers")
        ->type_name("DIR");
    add_data_flag(papers);
    add_jobs_flag(papers);
    papers.add_option("--max-nodes", reproduction_.most_nodes, "Leave out the runs on more nodes")
        ->check(CLI::Range(1, 1 << 24));
    papers.add_flag("--offline", reproduction_.offline, "Download nothing");
    papers.add_option("--mirror", reproduction_.mirror, "Download from here instead")
        ->type_name("URL");
  }

  void declare_run() {
    CLI::App& run =
        command("run", "Make the runs of scenarios, and write results and a report", [this] {
          flags_.out = out_;
          return command_run(request(), flags_, backend_);
        });
    add_scenario_flags(run);
    add_jobs_flag(run);
    run.add_option("--out", out_, "The results' folder; by default results/NAME")->type_name("DIR");
    run.add_option("--timeout", flags_.sweep.timeout,
                   "Fail a run after so many seconds on the host")
        ->check(CLI::PositiveNumber);
    run.add_flag("--resume", flags_.sweep.resume, "Keep the runs that are finished in the folder");
    run.add_flag("-q,--quiet", flags_.quiet, "Print only warnings and failures");
    run.add_flag("!--no-report", flags_.report, "Draw no page and no figures");
  }

  void declare_check() {
    add_scenario_flags(command("check", "Validate scenarios, and list their runs",
                               [this] { return command_check(request()); }));
  }

  void declare_explain() {
    CLI::App& explain = command(
        "explain", "Write a page that steps through a small run, message by message", [this] {
          require_simulator("explain");
          return command_explain(request(), out_);
        });
    add_scenario_flags(explain);
    explain.add_option("--out", out_, "The page's folder; by default results/explain")
        ->type_name("DIR");
  }

  void declare_course() {
    CLI::App& course = command("course", "Write the lessons as pages to hand out", [this] {
      require_simulator("course");
      return command_course({out_, name_, flags_.sweep.jobs});
    });
    course.add_option("--out", out_, "The pages' folder; by default results/course")
        ->type_name("DIR");
    course.add_option("--markdown", name_, "Also write the lessons there, as Markdown")
        ->type_name("DIR");
    add_jobs_flag(course);
  }

  void declare_list() {
    CLI::App& list =
        command("list", "Show platforms, algorithms, generators and scenarios", [this] {
          as_json_ ? print_schema() : print_list(name_);
          return 0;
        });
    list.add_option("topic", name_, "A scenario key, or papers, scenarios, labs, data or limits");
    list.add_flag("--schema", as_json_, "Print the JSON Schema of scenarios");
  }

  void declare_info() {
    CLI::App& info = command("info", "Show a problem's rows, columns and nonzeros", [this] {
      print_problem_size(name_, request_.overrides, data_, as_json_);
      return 0;
    });
    info.add_option("problem", name_, "A generator, a file or SET/NAME")->required();
    repeatable(info, "--set", request_.overrides, "An option of the problem", "OPTION=VALUE");
    info.add_flag("--json", as_json_, "Print JSON");
    add_data_flag(info);
  }

  void declare_data() {
    CLI::App& data = command("data", "Download problem sets", [this] {
      const auto tell = [](const std::string& line) { std::cout << line << std::endl; };
      for (const std::string& what : names_) fetch_data({what, data_, mirror_, tell});
      return 0;
    });
    CLI::App& fetch = *data.require_subcommand(1)->add_subcommand("fetch", "Download and verify");
    fetch.fallthrough();
    fetch.add_option("sets", names_, "SET, SET/NAME or all; see `list data`")->required();
    fetch.add_option("--data", data_, "Where to put them; by default your cache")->type_name("DIR");
    fetch.add_option("--mirror", mirror_, "Download from here instead")->type_name("URL");
  }

  void declare_report() {
    command("report", "Draw the page and the figures again from stored results",
            [this] { return command_report(name_); })
        .add_option("folder", name_, "The --out folder of a study")
        ->required();
  }

  void declare_merge() {
    CLI::App& merge = command("merge", "Join the shards of a study", [this] {
      return command_merge({names_.begin(), names_.end()}, out_.empty() ? "results/merged" : out_);
    });
    merge.add_option("folders", names_, "The --out folders of the shards")->required();
    merge.add_option("--out", out_, "The results' folder; by default results/merged")
        ->type_name("DIR");
  }

  void declare_calibrate() {
    CLI::App& fit = command("calibrate", "Fit a platform's constants to published times", [this] {
      return command_calibrate({name_, out_, data_, steps_, flags_.sweep});
    });
    fit.add_option("platform", name_, "A shipped platform or an XML file")->required();
    fit.add_option("--out", out_, "The fitted platform; by default standard output")
        ->type_name("FILE");
    fit.add_option("--steps", steps_, "The most steps of the fit")->check(CLI::Range(0, 1000));
    add_data_flag(fit);
    add_jobs_flag(fit);
  }

  void declare_grade() {
    CLI::App& grade = command("grade", "Mark a folder of submissions to a lab", [this] {
      flags_.out = out_;
      return backend_.writes ? command_grade(name_, submissions_, request(), flags_) : 0;
    });
    grade.add_option("lab", name_, "A lab's file or folder, or a shipped one; see `list labs`")
        ->required();
    grade.add_option("folder", submissions_, "A file for each student, or just one file")
        ->required();
    grade.add_option("--out", out_, "The marks' folder; by default results/LAB-marks")
        ->type_name("DIR");
    repeatable(grade, "--set", request_.overrides, "Replace a key, such as seed or lab.time_limit",
               "KEY=VALUE");
    grade.add_flag("--allow-external", request_.allow_external,
                   "Run submissions even where they cannot be isolated");
    add_data_flag(grade);
    add_jobs_flag(grade);
  }

  const Backend& backend_;
  CLI::App app_{"Parallel sparse algorithms on simulated hypercube multicomputers", "sparsecube"};
  std::map<std::string, std::function<int()>> actions_;
  StudyRequest request_;
  RunFlags flags_;
  reproduce::Request reproduction_;
  std::vector<std::string> limits_, names_;
  std::string name_, out_, data_, mirror_, shard_ = "1/1";
  std::string submissions_;
  int steps_ = CalibrationRequest().steps;
  bool as_json_ = false;
};

}  // namespace

int run_command_line(int argc, char** argv, const Backend& backend) {
  const auto fail = [&](const std::string& reason, int status) {
    if (backend.writes) std::cerr << "sparsecube: " << text::printable(reason) << "\n";
    return status;
  };
  try {
    prepare_process();
    return CommandLine(backend).run(argc, argv);
  } catch (const InputError& error) {
    return fail(error.what(), exit_bad_input);
  } catch (const std::filesystem::filesystem_error& error) {
    return fail(error.path1().string() + ": " + error.code().message(), exit_bad_input);
  } catch (const std::bad_alloc&) {
    return fail("out of memory; try a smaller problem", exit_bad_input);
  } catch (const std::exception& error) {
    return fail(error.what(), exit_failed_run);
  }
}

}  // namespace sparsecube
