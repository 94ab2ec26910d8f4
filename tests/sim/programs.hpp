#pragma once

#include <gmock/gmock.h>

#include <fstream>
#include <sstream>

#include "tests/support/isolated.hpp"
#include "tests/support/paths.hpp"

/// Small node programs, and the platforms that they run on.
namespace sparsecube::sim {

inline std::filesystem::path example_file(const std::string& name) {
  return test::source_folder() / "tests/sim/platforms" / (name + ".xml");
}

inline std::string example_text(const std::string& name) {
  std::ostringstream text;
  text << std::ifstream(example_file(name)).rdbuf();
  return text.str();
}

inline Platform example(const std::string& name, const PlatformChanges& changes = {}) {
  return {example_text(name), name + ".xml", changes};
}

/// Round numbers, so that the expected times can be worked out by hand.
inline Platform round_cube(const std::string& more = "") {
  return {R"(<platform version="4.1">
    <cluster id="c" prefix="n" suffix="" radical="0-15" speed="1Mf" bw="1MBps" lat="10us"
             topology="TORUS" topo_parameters="2,2,2,2" sharing_policy="SPLITDUPLEX">
      <prop id="indexed_multiply_add" value="1us"/>
      <prop id="send_overhead" value="200us"/>
      <prop id="receive_overhead" value="100us"/>
      <prop id="short_message_bytes" value="100"/>
      <prop id="long_send_overhead" value="300us"/>)" +
              more + "</cluster></platform>",
          "round.xml"};
}

inline auto microseconds(double count) { return testing::DoubleNear(count * 1e-6, 1e-8); }

inline Payload of_bytes(int bytes) { return {.reals = std::vector<double>(bytes / 8)}; }

enum Figure { elapsed, messages, hops, busy, overhead, idle, peak_bytes };

inline test::Outcome try_program(const Platform& platform, int nodes,
                                 const std::function<void(Node&, Tag)>& program) {
  return test::try_simulation(platform, {.nodes = nodes}, [&](Multicomputer& computer) {
    computer.run([&](Node& node) {
      node.enter_phase("test");
      program(node, {node.open_channel()});
      return Payload{};
    });
    const Record& record = computer.record();
    const PhaseAccount& phase = record.phases.back();
    return std::vector<double>{
        record.time, 1.0 * phase.messages,        1.0 * phase.hops, phase.busy, phase.overhead,
        phase.idle,  1.0 * record.peak_node_bytes};
  });
}

/// Each pair sends one message from its first node to its second, all at once.
inline std::vector<double> exchange(const Platform& platform,
                                    const std::vector<std::pair<int, int>>& pairs, int bytes,
                                    int nodes = 16) {
  const test::Outcome outcome = try_program(platform, nodes, [&](Node& node, Tag tag) {
    for (const auto& [from, to] : pairs) {
      if (node.id() == from) node.send(to, tag, of_bytes(bytes));
    }
    for (const auto& [from, to] : pairs) {
      if (node.id() == to) node.receive_from(from, tag);
    }
  });
  if (!outcome.error.empty()) throw std::runtime_error(outcome.error);
  return outcome.figures;
}

}  // namespace sparsecube::sim
