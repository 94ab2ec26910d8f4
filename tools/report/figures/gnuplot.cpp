#include "tools/report/figures/gnuplot.hpp"

#include <fcntl.h>
#include <fmt/format.h>
#include <spawn.h>
#include <sys/wait.h>
#include <unistd.h>

#include <array>
#include <cstring>
#include <fstream>
#include <sstream>

#include "tools/common/html.hpp"
#include "tools/problems/files.hpp"

namespace sparsecube::report {
namespace {

constexpr std::size_t longest_slug = 70;

bool is_letter_or_digit(char c) {
  return (c >= 'a' && c <= 'z') || (c >= 'A' && c <= 'Z') || (c >= '0' && c <= '9');
}

/// A folder for gnuplot to work in, so that it never sees a user's path or leaves half a figure.
class Workshop {
 public:
  Workshop() {
    std::error_code ignored;
    std::string name = std::filesystem::temp_directory_path(ignored) / "sparsecube-figures-XXXXXX";
    if (mkdtemp(name.data()) != nullptr) path = name;
  }
  ~Workshop() {
    std::error_code ignored;
    if (!path.empty()) std::filesystem::remove_all(path, ignored);
  }
  Workshop(const Workshop&) = delete;
  Workshop& operator=(const Workshop&) = delete;

  std::string read(const std::string& name) const {
    std::ostringstream bytes;
    bytes << std::ifstream(path / name, std::ios::binary).rdbuf();
    return bytes.str();
  }

  std::filesystem::path path;
};

std::string script_for(const std::vector<Drawing>& drawings) {
  std::string script = "set encoding utf8\n";
  for (const Drawing& drawing : drawings) {
    const std::string svg = fmt::format("svg size {},{} font 'DejaVu Sans,12' background '#ffffff'",
                                        drawing.width, drawing.height);
    const std::string pdf = fmt::format(
        "pdfcairo size {}in,{}in font 'DejaVu Sans,12' fontscale 0.469 dashlength 1.5 linewidth "
        "1.25 pointscale "
        "0.95",
        drawing.width / pixels_per_inch, drawing.height / pixels_per_inch);
    for (const auto& [terminal, extension] : {std::pair{svg, "svg"}, {pdf, "pdf"}}) {
      script +=
          fmt::format("reset\nset terminal {} noenhanced\nset output '{}.{}'\n{}unset output\n",
                      terminal, drawing.name, extension, drawing.commands);
    }
  }
  return script;
}

/// Returns what went wrong, or nothing.
std::string run_gnuplot(const Workshop& workshop) {
  posix_spawn_file_actions_t actions;
  posix_spawn_file_actions_init(&actions);
  posix_spawn_file_actions_addchdir_np(&actions, workshop.path.c_str());
  posix_spawn_file_actions_addopen(&actions, STDIN_FILENO, "/dev/null", O_RDONLY, 0);
  posix_spawn_file_actions_addopen(&actions, STDOUT_FILENO, "log", O_WRONLY | O_CREAT, 0600);
  posix_spawn_file_actions_adddup2(&actions, STDOUT_FILENO, STDERR_FILENO);
  std::array<std::string, 3> words{"gnuplot", "--default-settings", "script"};
  const std::array<char*, 4> arguments{words[0].data(), words[1].data(), words[2].data(), nullptr};
  pid_t child = 0;
  const int error = posix_spawnp(&child, "gnuplot", &actions, nullptr, arguments.data(), environ);
  posix_spawn_file_actions_destroy(&actions);
  if (error != 0) {
    return fmt::format(
        "gnuplot cannot be started ({}). Install gnuplot-nox and run `sparsecube report`",
        std::strerror(error));
  }
  int status = 0;
  while (waitpid(child, &status, 0) < 0 && errno == EINTR) continue;
  if (WIFEXITED(status) && WEXITSTATUS(status) == 0) return "";
  const std::string log = workshop.read("log");
  const std::size_t last_message = log.rfind("\"script\"");
  return "gnuplot failed: " +
         shortened(log.substr(last_message == std::string::npos ? 0 : last_message), 200);
}

/// gnuplot lets these two through from a text, where they would break the XML.
std::string well_formed(std::string svg) {
  for (const auto& [raw, escaped] :
       {std::pair<std::string_view, std::string_view>{"&#x", "&amp;#x"}, {"]]>", "]]&gt;"}}) {
    for (auto at = svg.find(raw); at != std::string::npos; at = svg.find(raw, at + 1)) {
      svg.replace(at, raw.size(), escaped);
    }
  }
  return svg;
}

/// Puts the description in the place of gnuplot's own title and description.
std::string described(std::string svg, const std::string& description) {
  const std::size_t start = svg.find("<title>");
  const std::size_t end = svg.find("</desc>");
  if (end == std::string::npos || start > end) return svg;
  return svg.replace(start, end - start, "<desc>" + html::escaped(shortened(description, 500)));
}

}  // namespace

std::string gnuplot_string(std::string_view text) {
  std::string quoted = "\"";
  for (const char c : text) {
    const bool plain = is_letter_or_digit(c) || c == ' ';
    quoted += plain ? std::string(1, c) : fmt::format("\\0{:03o}", static_cast<unsigned char>(c));
  }
  return quoted + '"';
}

std::string slug(std::string_view text) {
  std::string name;
  for (const char c : text) {
    if (name.size() == longest_slug) break;
    if (is_letter_or_digit(c)) {
      name += static_cast<char>(c | ('a' - 'A'));
    } else if (!name.empty() && is_letter_or_digit(name.back())) {
      name += c == '.' ? '.' : '-';
    }
  }
  if (!name.empty() && !is_letter_or_digit(name.back())) name.pop_back();
  return name;
}

void write_figures(const std::filesystem::path& folder, const std::vector<Drawing>& drawings,
                   ReportOutcome& outcome) {
  if (drawings.empty()) return;
  const Workshop workshop;
  std::string fault = "there is no folder for temporary files. Set TMPDIR to one";
  if (!workshop.path.empty()) {
    std::ofstream(workshop.path / "script") << script_for(drawings);
    fault = run_gnuplot(workshop);
  }
  if (!fault.empty()) {
    outcome.warnings.push_back(fmt::format("The figures were not written as files: {}.", fault));
    return;
  }
  for (const Drawing& drawing : drawings) {
    for (const auto& [extension, bytes] :
         {std::pair{".svg", described(well_formed(workshop.read(drawing.name + ".svg")),
                                      drawing.description)},
          {".pdf", workshop.read(drawing.name + ".pdf")},
          {".csv", drawing.csv}}) {
      outcome.files.push_back("figures/" + drawing.name + extension);
      write_file(folder / outcome.files.back(), bytes);
    }
  }
}

}  // namespace sparsecube::report
