#include "tools/reproduce/pages/misses.hpp"

#include <fmt/format.h>

#include "tools/reproduce/paper/summary.hpp"

namespace sparsecube::reproduce {

void Misses::add(const Reading& reading, const Measure& measure, std::string place) {
  if (!std::isfinite(reading.error()) || is_a_setting(measure.of)) return;
  // An efficiency repeats its speed-up, and on the base nodes neither says anything.
  const bool is_ratio = measure.as != "value";
  if (is_ratio && reading.error() == 0) return;
  if (!seen_.emplace(reading.run, measure.of, is_ratio).second) return;
  if (!reading.caution.empty()) return void(++cautions_[reading.caution]);
  ratios_.push_back(reading.ours / reading.paper);
  if (reading.is_large_miss()) misses_.push_back({reading, measure.of, std::move(place)});
}

std::string Misses::sentences(const std::vector<Cause>& causes) const {
  if (ratios_.empty()) return "";
  std::string text = fmt::format("The median error of {} figures is {:.1f}%", ratios_.size(),
                                 100 * error_size(ratios_));
  if (misses_.empty()) {
    text += fmt::format(", and the largest {:.1f}%.", 100 * error_size(ratios_, 1));
  } else {
    const Miss worst = std::ranges::max(
        misses_, {}, [](auto& miss) { return std::abs(std::log(1 + miss.reading.error())); });
    text +=
        fmt::format(". Of those, {} more than {:.0f}% off{} {}: {} against the paper's {}.",
                    misses_.size() == 1 ? "one is" : fmt::format("{} are", misses_.size()),
                    100 * large_error, misses_.size() == 1 ? "," : ", the furthest being",
                    worst.place, figure_text(worst.reading.ours), figure_text(worst.reading.paper));
  }
  std::set<const Cause*> told;
  int unexplained = 0;
  for (const Miss& miss : misses_) {
    const Facts facts = facts_of(miss.reading.run->scenario, miss.reading.run->settings);
    const auto cause = std::ranges::find_if(causes, [&](const Cause& one) {
      return is_selected(facts, one.with) && (one.of.empty() || one.of == miss.quantity);
    });
    cause == causes.end() ? void(++unexplained) : void(told.insert(&*cause));
  }
  for (const Cause* cause : told) text += " " + cause->text;
  if (unexplained > 0) {
    text += told.empty() ? " We know no cause."
                         : fmt::format(" For {} of them we know no cause.", unexplained);
  }
  for (const auto& [caution, count] : cautions_) {
    text += fmt::format(" Not counted: {} with the note “{}”.", count, caution);
  }
  return text;
}

}  // namespace sparsecube::reproduce
