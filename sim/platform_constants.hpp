#pragma once

#include <string_view>
#include <vector>

#include "sim/machine.hpp"
#include "sim/units.hpp"

namespace sparsecube::sim {

/// Which of a scenario's scales acts on a constant.
enum class Scaled { by_nothing, by_speed, by_latency, by_bandwidth };

/// A machine's constant under its name in a platform file.
struct NamedConstant {
  std::string_view name;
  double& value;
  Unit unit = Unit::seconds;
  Scaled scaled = Scaled::by_nothing;
};

inline std::vector<NamedConstant> constants_of(Machine& machine) {
  Prices& prices = machine.prices;
  constexpr Unit seconds = Unit::seconds;
  return {
      {"indexed_multiply_add", prices.indexed_multiply_add, seconds, Scaled::by_speed},
      {"dense_multiply_add", prices.dense_multiply_add, seconds, Scaled::by_speed},
      {"divide", prices.divide, seconds, Scaled::by_speed},
      {"square_root", prices.square_root, seconds, Scaled::by_speed},
      {"index_step", prices.index_step, seconds, Scaled::by_speed},
      {"word_copy", prices.word_copy, seconds, Scaled::by_speed},
      {"loop_setup", prices.loop_setup, seconds, Scaled::by_speed},
      {"host_slowdown", machine.host_slowdown, Unit::plain},
      {"send_overhead", machine.send_overhead, seconds, Scaled::by_latency},
      {"receive_overhead", machine.receive_overhead, seconds, Scaled::by_latency},
      {"receive_early_share", machine.receive_early_share, Unit::plain},
      {"send_per_byte", machine.send_per_byte, seconds, Scaled::by_bandwidth},
      {"receive_per_byte", machine.receive_per_byte, seconds, Scaled::by_bandwidth},
      {"poll_overhead", machine.poll_overhead, seconds, Scaled::by_latency},
      {"short_message_bytes", machine.short_message_bytes, Unit::bytes},
      {"long_send_overhead", machine.long_send_overhead, seconds, Scaled::by_latency},
      {"long_receive_overhead", machine.long_receive_overhead, seconds, Scaled::by_latency},
      {"packet_bytes", machine.packet_bytes, Unit::bytes},
      {"forward_overhead", machine.forward_overhead, seconds, Scaled::by_latency},
      {"holds_links", machine.holds_links, Unit::plain},
      {"buffer_bytes", machine.buffer_bytes, Unit::bytes},
      {"dense_load", machine.dense_load},
      {"cache_bytes", machine.cache_bytes, Unit::bytes},
      {"cache_miss", machine.cache_miss},
      {"integer_bytes", machine.integer_bytes, Unit::bytes},
      {"real_bytes", machine.real_bytes, Unit::bytes},
      {"memory_bytes", machine.memory_bytes, Unit::bytes},
  };
}

/// The unit of a property, or of the cluster's attribute "bw", "lat", "bb_bw" or "bb_lat".
inline Unit unit_of(std::string_view name) {
  Machine machine;
  for (const NamedConstant& constant : constants_of(machine)) {
    if (constant.name == name) return constant.unit;
  }
  return name.ends_with("bw") ? Unit::bytes_per_second : Unit::seconds;
}

}  // namespace sparsecube::sim
