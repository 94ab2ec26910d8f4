#include "tools/grade/lab.hpp"

#include <fmt/format.h>

#include <cmath>
#include <nlohmann/json.hpp>

#include "tools/common/json.hpp"
#include "tools/common/resources.hpp"
#include "tools/common/text.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube::grade {
namespace fs = std::filesystem;
namespace {

fs::path locate_lab(const std::string& name) {
  std::error_code absent;
  for (const fs::path& path :
       {fs::path(name), fs::path(name) / "lab.json", resource_folder() / name / "lab.json"}) {
    if (fs::is_regular_file(path, absent)) return path;
  }
  const std::vector<std::string> shipped = shipped_labs();
  const bool lacks_folder = std::ranges::count(shipped, "labs/" + name) > 0;
  throw InputError(fmt::format("{} is no lab, nor a folder with a lab.json; {}", name,
                               suggest(lacks_folder ? "labs/" + name : name, shipped)));
}

/// The object under "lab", with the command line's changes.
class LabOptions {
 public:
  explicit LabOptions(const fs::path& file) : source_(file.string()) {
    const Json document = parse_json(read_text(file), source_);
    const auto items = document.items();
    const auto found = std::find_if(items.begin(), items.end(), [](const auto& item) {
      return text::lowered(item.key()) == "lab";
    });
    if (found == items.end() || !found.value().is_object()) {
      throw InputError(source_ + R"( is no lab; add "lab": {"stage": "mapping", )" +
                       R"("full_marks_at": 1, "no_marks_at": 2}, or the like)");
    }
    for (const auto& [key, value] : found.value().items()) {
      const std::string name = text::lowered(key);
      const std::string where = fmt::format(R"({}: "lab.{}")", source_, name);
      if (given_.has(name)) throw InputError(where + " comes twice; keep one");
      set(name, value, where);
    }
  }

  /// Returns false if the assignment is for a key of the scenario.
  bool take_override(const std::string& assignment) {
    const std::size_t equals = assignment.find('=');
    const std::string path = text::lowered(text::trimmed(assignment.substr(0, equals)));
    if (equals == std::string::npos || !path.starts_with("lab.")) return false;
    const std::string value = assignment.substr(equals + 1);
    const std::optional<double> figure = text::number_in(text::trimmed(value));
    set(path.substr(4), figure ? Json(*figure) : Json(value), "--set " + path);
    return true;
  }

  std::string stage() const {
    const auto& [value, where] = required("stage");
    std::string name =
        value.is_string() ? text::lowered(text::trimmed(value.get<std::string>())) : "";
    if (name == "ordering" || name == "mapping" || name == "factor") return name;
    throw InputError(fmt::format(R"({} is {:.40}, but must be "ordering", "mapping" or "factor")",
                                 where, json_text(value)));
  }

  double number(const std::string& name, double above, std::optional<double> fallback = {}) const {
    constexpr double most = 1e6;
    if (fallback && !given_.has(name)) return *fallback;
    const auto& [value, where] = required(name);
    const double figure = value.is_number() ? value.get<double>() : above;
    if (figure > above && figure <= most) return figure;
    throw InputError(fmt::format("{} is {:.40}, but must be a number above {} and at most {}",
                                 where, json_text(value), above, most));
  }

 private:
  /// A value, and where it was written.
  using Given = std::pair<Json, std::string>;

  void set(const std::string& name, const Json& value, const std::string& where) {
    const std::vector<std::string> known{"stage", "full_marks_at", "no_marks_at", "time_limit",
                                         "memory_limit"};
    if (std::ranges::count(known, name) == 0) {
      throw InputError(fmt::format("{} is unknown; {}", where, suggest(name, known)));
    }
    given_[name] = {value, where};
  }

  const Given& required(const std::string& name) const {
    if (const Given* given = given_.find(name)) return *given;
    throw InputError(fmt::format(R"({}: "lab" lacks "{}"; add it)", source_, name));
  }

  std::string source_;
  Named<Given> given_;
};

std::string objection_to_marking(const PlannedRun& run, const std::string& stage) {
  const Settings& settings = run.settings;
  if (settings.choice("task").name != "cholesky") return R"(its "task" must be "cholesky")";
  if (settings.values.flag("timing_only")) return R"("timing_only" skips the check; leave it out)";
  if (run.plausible) return R"(marks come from one machine; leave "uncertainty" out)";
  const std::string& mapping = settings.choice("mapping").name;
  if (stage == "ordering" && (mapping == "from-ordering" || mapping == "file")) {
    return fmt::format(R"(the mapping "{}" fits just one ordering; choose another)", mapping);
  }
  return "";
}

}  // namespace

int Lab::mark_for(double ratio) const {
  const double share = (no_marks_at - ratio) / (no_marks_at - full_marks_at);
  return static_cast<int>(std::floor(100 * std::clamp(share, 0.0, 1.0)));
}

std::vector<std::string> shipped_labs() {
  std::vector<std::string> names = shipped_names("labs", ".json");
  for (std::string& name : names) name = "labs" / fs::path(name).parent_path();
  return names;
}

Lab read_lab(const std::string& name, StudyRequest request) {
  Lab lab{.file = locate_lab(name)};
  const fs::path folder = fs::absolute(lab.file).lexically_normal().parent_path();
  lab.name = lab.file.stem() == "lab" ? folder.filename() : lab.file.stem();

  LabOptions options(lab.file);
  std::erase_if(request.overrides, [&](const auto& one) { return options.take_override(one); });
  lab.stage = options.stage();
  lab.full_marks_at = options.number("full_marks_at", 0);
  lab.no_marks_at = options.number("no_marks_at", lab.full_marks_at);
  lab.allowance = {options.number("time_limit", 0, 10), options.number("memory_limit", 31, 512)};

  request.scenarios = {lab.file};
  lab.plan = plan_study(request);
  for (const PlannedRun& run : lab.plan.runs) {
    const std::string reason = objection_to_marking(run, lab.stage);
    if (!reason.empty()) throw InputError(lab.file.string() + " cannot be marked: " + reason);
  }
  return lab;
}

}  // namespace sparsecube::grade
