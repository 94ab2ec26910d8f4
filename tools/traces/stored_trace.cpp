#include "tools/traces/stored_trace.hpp"

#include <algorithm>
#include <bit>
#include <cstring>
#include <fstream>

#include "sim/errors.hpp"

namespace sparsecube {
namespace {

static_assert(std::endian::native == std::endian::little, "trace.bin is little-endian");
constexpr int format_with_network = 2;  ///< format 1, and then the network's links and routes
constexpr int format_with_tasks = 3;    ///< format 2, and then the graph of tasks
constexpr double most_hosts = 1 << 20;
constexpr double longest_time = 1e15;

std::string signature_of(int format) { return "sparsecube trace " + std::to_string(format) + "\n"; }

class TraceWriter {
 public:
  template <class... Values>
  void put(Values... values) {
    (bytes.append(reinterpret_cast<const char*>(&values), sizeof values), ...);
  }
  void put_count(std::size_t count) { put(static_cast<Count>(count)); }
  template <class Items>
  void put_list(const Items& items) {
    put_count(items.size());
    for (const auto item : items) put(item);
  }

  std::string bytes;
};

class TraceReader {
 public:
  explicit TraceReader(const std::filesystem::path& path)
      : path_(path), file_(path, std::ios::binary) {
    std::error_code error;
    left_ = std::filesystem::file_size(path, error);
    require(!error && file_.good(), "it cannot be read");
    std::string signature(signature_of(1).size(), ' ');
    read(signature.data(), signature.size());
    while (format_ <= format_with_tasks && signature != signature_of(format_)) ++format_;
    require(format_ <= format_with_tasks, "it is no trace of format 1, 2 or 3");
  }

  int format() const { return format_; }

  void require(bool condition, const char* fault) const {
    if (condition) return;
    throw InputError(path_.string() + ": " + fault + ". Run the scenario again to trace it anew.");
  }
  template <class... Values>
  void get(Values&... values) {
    (read(&values, sizeof values), ...);
  }
  /// A number of items, each of which takes at least `item_bytes` of the file.
  std::size_t get_count(std::size_t item_bytes) {
    std::uint64_t count = 0;
    get(count);
    require(count <= left_ / item_bytes, "it is cut short");
    return count;
  }
  template <class Items>
  void get_list(Items& items) {
    items.resize(get_count(sizeof items[0]));
    read(items.data(), items.size() * sizeof items[0]);
  }
  bool at_end() const { return left_ == 0; }

 private:
  void read(void* target, std::size_t size) {
    const auto wanted = static_cast<std::streamsize>(size);
    require(size <= left_ && file_.rdbuf()->sgetn(static_cast<char*>(target), wanted) == wanted,
            "it is cut short");
    left_ -= size;
  }

  std::filesystem::path path_;
  std::ifstream file_;
  std::uintmax_t left_ = 0;
  int format_ = 1;
};

bool is_below(Count index, std::size_t count) {
  return index >= 0 && index < static_cast<Count>(count);
}

bool are_in_order(double earlier, double later) {
  return earlier >= 0 && earlier <= later && later < longest_time;
}

void read_segments(TraceReader& in, sim::Trace& trace) {
  trace.segments.resize(in.get_count(sizeof(Count)));
  in.require(!trace.segments.empty(), "it has no nodes");
  for (auto& segments : trace.segments) {
    segments.resize(in.get_count(25));
    double now = 0;
    for (sim::Segment& segment : segments) {
      std::uint8_t state = 0;
      in.get(segment.end, state, segment.phase, segment.label, segment.message);
      in.require(are_in_order(now, segment.end) && state <= 2 &&
                     is_below(segment.phase, trace.phases.size()) &&
                     segment.label >= sim::no_label &&
                     (segment.message == sim::no_message ||
                      is_below(segment.message, trace.messages.size())),
                 "a segment is damaged");
      segment.state = static_cast<sim::State>(state);
      segment.start = now;
      now = segment.end;
    }
  }
}

void read_messages(TraceReader& in, sim::Trace& trace) {
  trace.messages.resize(in.get_count(48));
  for (sim::TracedMessage& m : trace.messages) {
    in.get(m.source, m.destination, m.bytes, m.phase, m.label, m.sent, m.arrived, m.received);
    in.require(are_in_order(0, m.sent) && are_in_order(0, m.arrived) &&
                   (m.received == sim::never || are_in_order(0, m.received)) &&
                   is_below(m.bytes, std::size_t{1} << 40) &&
                   is_below(m.phase, trace.phases.size()),
               "a message is damaged");
  }
}

bool holds_lists(const Lists& lists, std::size_t count) {
  const std::vector<Count>& pointers = lists.pointers;
  return pointers.size() == count + 1 && pointers.front() == 0 &&
         std::is_sorted(pointers.begin(), pointers.end()) &&
         pointers.back() == static_cast<Count>(lists.indices.size());
}

void read_factor(TraceReader& in, StoredTrace& stored) {
  in.get_list(stored.parent);
  in.get_list(stored.owner);
  in.get_list(stored.order);
  in.get_list(stored.pattern.pointers);
  in.get_list(stored.pattern.indices);
  const std::size_t n = stored.parent.size();
  bool sound =
      stored.owner.size() == n && stored.order.size() == n && holds_lists(stored.pattern, n);
  for (Index j = 0; sound && j < length(stored.parent); ++j) {
    const Index parent = stored.parent[j];
    sound = (parent == -1 || (parent > j && is_below(parent, n))) &&
            is_below(stored.owner[j], stored.trace.segments.size()) && is_below(stored.order[j], n);
    for (const Index row : stored.pattern[j]) sound = sound && is_below(row, n);
  }
  in.require(sound, "the factor is damaged");
}

void write_network(TraceWriter& out, const sim::TracedNetwork& network) {
  out.put_list(network.sides);
  out.put_count(network.links.size());
  for (const sim::TracedLink& link : network.links) {
    out.put_list(link.name);
    out.put(link.from, link.to);
  }
  out.put_count(network.routes.size());
  for (const sim::TracedRoute& route : network.routes) {
    out.put(route.source, route.destination);
    out.put_list(route.links);
  }
}

void read_network(TraceReader& in, sim::Trace& trace) {
  sim::TracedNetwork& network = trace.network;
  in.get_list(network.sides);
  double hosts = 1;
  for (const int side : network.sides) {
    hosts *= side;
    in.require(side >= 2 && hosts <= most_hosts, "the torus is damaged");
  }
  const auto is_host = [&](int end) { return network.sides.empty() || (end >= 0 && end < hosts); };
  network.links.resize(in.get_count(16));
  for (sim::TracedLink& link : network.links) {
    in.get_list(link.name);
    in.get(link.from, link.to);
    in.require(is_host(link.from) && is_host(link.to), "a link is damaged");
  }
  const auto is_link = [&](int link) { return is_below(link, network.links.size()); };
  network.routes.resize(in.get_count(16));
  for (sim::TracedRoute& route : network.routes) {
    in.get(route.source, route.destination);
    in.get_list(route.links);
    in.require(is_below(route.source, trace.segments.size()) &&
                   is_below(route.destination, trace.segments.size()) &&
                   std::ranges::all_of(route.links, is_link),
               "a route is damaged");
  }
}

void write_tasks(TraceWriter& out, const TracedTasks& tasks) {
  out.put(tasks.phase);
  out.put_count(tasks.kind.size());
  for (const TaskKind kind : tasks.kind) out.put(static_cast<std::uint8_t>(kind));
  out.put_list(tasks.column);
  out.put_list(tasks.owner);
  out.put_list(tasks.predecessors.pointers);
  out.put_list(tasks.predecessors.indices);
  out.put_list(tasks.finisher);
}

void read_tasks(TraceReader& in, StoredTrace& stored) {
  TracedTasks& tasks = stored.tasks;
  std::vector<std::uint8_t> kinds;
  in.get(tasks.phase);
  in.get_list(kinds);
  in.get_list(tasks.column);
  in.get_list(tasks.owner);
  in.get_list(tasks.predecessors.pointers);
  in.get_list(tasks.predecessors.indices);
  in.get_list(tasks.finisher);
  bool sound = is_below(tasks.phase, stored.trace.phases.size()) &&
               tasks.column.size() == kinds.size() && tasks.owner.size() == kinds.size() &&
               holds_lists(tasks.predecessors, kinds.size()) &&
               tasks.finisher.size() == stored.parent.size();
  for (const Index task : tasks.finisher) sound = sound && is_below(task, kinds.size());
  for (Index task = 0; sound && task < length(kinds); ++task) {
    sound = kinds[task] < task_kind_names.size() &&
            is_below(tasks.column[task], stored.parent.size()) &&
            is_below(tasks.owner[task], stored.trace.segments.size());
    for (const Index other : tasks.predecessors[task]) sound = sound && is_below(other, task);
    tasks.kind.push_back(static_cast<TaskKind>(kinds[task]));
  }
  in.require(sound, "the tasks are damaged");
}

}  // namespace

std::string encode_trace(const sim::Trace& trace, const TracedFactor* factor) {
  const bool has_tasks = factor != nullptr && !factor->tasks.kind.empty();
  const bool has_network = has_tasks || !trace.network.routes.empty();
  TraceWriter out{signature_of(has_tasks     ? format_with_tasks
                               : has_network ? format_with_network
                                             : 1)};
  out.put<std::uint8_t, std::uint8_t, std::uint8_t>(trace.hypercube, trace.aligned,
                                                    factor != nullptr);
  out.put_count(trace.phases.size());
  for (const std::string& phase : trace.phases) out.put_list(phase);
  out.put_count(trace.messages.size());
  for (const sim::TracedMessage& m : trace.messages) {
    out.put(m.source, m.destination, m.bytes, m.phase, m.label, m.sent, m.arrived, m.received);
  }
  out.put_count(trace.segments.size());
  for (const auto& segments : trace.segments) {
    out.put_count(segments.size());
    for (const sim::Segment& s : segments) {
      out.put(s.end, static_cast<std::uint8_t>(s.state), s.phase, s.label, s.message);
    }
  }
  if (factor != nullptr) {
    out.put_list(factor->parent);
    out.put_list(factor->owner);
    out.put_list(factor->order);
    out.put_list(factor->pattern.pointers);
    out.put_list(factor->pattern.indices);
  }
  if (has_network) write_network(out, trace.network);
  if (has_tasks) write_tasks(out, factor->tasks);
  return std::move(out.bytes);
}

StoredTrace read_trace(const std::filesystem::path& path) {
  TraceReader in(path);
  StoredTrace stored;
  sim::Trace& trace = stored.trace;
  std::uint8_t hypercube = 0;
  std::uint8_t aligned = 0;
  std::uint8_t has_factor = 0;
  in.get(hypercube, aligned, has_factor);
  trace.hypercube = hypercube != 0;
  trace.aligned = aligned != 0;
  trace.phases.resize(in.get_count(sizeof(Count)));
  for (std::string& phase : trace.phases) in.get_list(phase);
  read_messages(in, trace);
  read_segments(in, trace);
  for (const sim::TracedMessage& message : trace.messages) {
    in.require(is_below(message.source, trace.segments.size()) &&
                   is_below(message.destination, trace.segments.size()),
               "a message names a node that the run does not have");
  }
  if (has_factor != 0) read_factor(in, stored);
  if (in.format() >= format_with_network) read_network(in, trace);
  if (in.format() >= format_with_tasks) read_tasks(in, stored);
  in.require(in.at_end(), "it goes on after its end");
  return stored;
}

}  // namespace sparsecube
