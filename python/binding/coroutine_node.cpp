#include "python/binding/coroutine_node.hpp"

#include <fmt/format.h>
#include <pybind11/stl.h>

#include "sim/collectives.hpp"

namespace sparsecube::python {

CoroutineNode::CoroutineNode(sim::Node& real)
    : Node(real.id(), real.nodes(), real.machine(), real.skips_arithmetic()),
      real_(real),
      channel_(real.open_channel()) {}

void CoroutineNode::run(const py::object& coroutine) {
  const auto memory =
      real_.hold({.integers = held_bytes_ / static_cast<Count>(machine().integer_bytes)});
  for (py::object reply = py::none();;) {
    PyObject* result = nullptr;
    const PySendResult state = PyIter_Send(coroutine.ptr(), reply.ptr(), &result);
    if (state == PYGEN_ERROR) throw py::error_already_set();
    const auto yielded = py::reinterpret_steal<py::object>(result);
    carry_out_notes();
    if (state == PYGEN_RETURN) return;
    if (!py::isinstance<Wait>(yielded)) {
      throw RunError(
          fmt::format("node {} awaits something of asyncio's; await only the node's own "
                      "methods, and pass time with node.charge",
                      id()));
    }
    reply = yielded.cast<const Wait&>().step(real_);
  }
}

void CoroutineNode::label(Index task) {
  note_charges();
  notes_.emplace_back([this, task] { real_.label(task); });
}

void CoroutineNode::send(int destination, sim::Tag tag, sim::Payload payload) {
  note_charges();
  notes_.emplace_back([this, destination, tag, kept = std::move(payload)]() mutable {
    real_.send(destination, tag, std::move(kept));
  });
}

void CoroutineNode::enter_phase(std::string_view /*name*/) { throw std::logic_error("must wait"); }
sim::Message CoroutineNode::take(const sim::Selection&) { throw std::logic_error("must wait"); }
bool CoroutineNode::peek(const sim::Selection&) { throw std::logic_error("must wait"); }

void CoroutineNode::note_charges() {
  const sim::Work before = std::exchange(noted_, charged());
  const sim::Work work{noted_.dense_multiply_adds - before.dense_multiply_adds,
                       noted_.indexed_multiply_adds - before.indexed_multiply_adds,
                       noted_.divides - before.divides,
                       noted_.square_roots - before.square_roots,
                       noted_.index_steps - before.index_steps,
                       noted_.word_copies - before.word_copies,
                       noted_.loop_setups - before.loop_setups};
  if (std::max({noted_.dense_multiply_adds, noted_.indexed_multiply_adds, noted_.divides,
                noted_.square_roots, noted_.index_steps, noted_.word_copies, noted_.loop_setups}) >
      Count{1} << 61) {
    throw RunError(fmt::format("node {} is charged more operations than can be counted", id()));
  }
  notes_.emplace_back([this, work] { real_.charge(work); });
}

void CoroutineNode::carry_out_notes() {
  note_charges();
  for (const std::function<void()>& note : std::exchange(notes_, {})) note();
}

namespace {

Wait receive(const CoroutineNode& node, std::optional<Index> tag, std::optional<int> source) {
  return {[wanted = sim::Selection{node.channel(), tag, source}](sim::Node& real) -> py::object {
    const sim::Message message = real.receive_matching(wanted);
    return py::make_tuple(message.source, message.tag.index, to_bytes(message.payload.integers),
                          to_bytes(message.payload.reals));
  }};
}

Wait has_message(const CoroutineNode& node, std::optional<Index> tag) {
  return {[channel = node.channel(), tag](sim::Node& real) -> py::object {
    return py::bool_(tag ? real.has_message({channel, *tag}) : real.has_message(channel));
  }};
}

template <class Collective>
Wait collective(const py::buffer& reals, Collective call) {
  return {[call, values = entries_of<double>(reals)](sim::Node& real) -> py::object {
    return to_bytes(call(real, values));
  }};
}

Wait broadcast(const CoroutineNode& /*node*/, const py::buffer& reals, int root) {
  return collective(reals, [root](sim::Node& real, const std::vector<double>& values) {
    return sim::broadcast(real, root, {.reals = values}).reals;
  });
}

Wait reduce(const CoroutineNode& /*node*/, const py::buffer& reals, int operation,
            std::optional<int> root) {
  return collective(reals, [=](sim::Node& real, const std::vector<double>& values) {
    const auto reduction = static_cast<sim::Reduction>(operation);
    return root ? sim::reduce(real, *root, values, reduction)
                : sim::all_reduce(real, values, reduction);
  });
}

Wait all_gather(const CoroutineNode& /*node*/, const py::buffer& reals) {
  return collective(reals, [](sim::Node& real, const std::vector<double>& values) {
    return sim::all_gather(real, {.reals = values}).reals;
  });
}

void charge(CoroutineNode& node, Count dense, Count indexed, Count divides, Count roots,
            Count steps, Count copies, Count loops) {
  node.charge({dense, indexed, divides, roots, steps, copies, loops});
}

void send(CoroutineNode& node, int destination, Index tag, const py::buffer& integers,
          const py::buffer& reals) {
  node.send(destination, {node.channel(), tag},
            {entries_of<Index>(integers), entries_of<double>(reals)});
}

std::vector<Index> pattern(const CheckedFactor& own, Index j) {
  const std::span<const Index> rows = own.factor().layout().pattern[j];
  return {rows.begin(), rows.end()};
}

std::vector<int> contributors(const CheckedFactor& own, Index j) {
  std::vector<int> nodes;
  for (const RowUser& user : own.factor().layout().remote_users(j)) nodes.push_back(user.node);
  return nodes;
}

template <class T>
py::memoryview view_of(std::span<T> entries) {
  return py::memoryview::from_memory(entries.data(), entries.size_bytes());
}

}  // namespace

void bind_nodes(py::module_& module) {
  const py::class_<Wait> wait(module, "Wait");
  py::class_<CoroutineNode>(module, "Node")
      .def("id", &CoroutineNode::id)
      .def("nodes", &CoroutineNode::nodes)
      .def("charge", charge)
      .def("label", &CoroutineNode::label)
      .def("send", send)
      .def("receive", receive)
      .def("has_message", has_message)
      .def("broadcast", broadcast)
      .def("reduce", reduce)
      .def("all_gather", all_gather);

  using Own = CheckedFactor;
  py::class_<Own>(module, "Factor")
      .def("owner",
           [](Own& own) { return view_of(std::span(own.factor().layout().mapping.owner)); })
      .def("columns", [](Own& own) { return own.factor().share().columns; })
      .def("rows", [](Own& own) { return own.factor().share().rows; })
      .def("pattern", pattern)
      .def("contributors", contributors)
      .def("column", [](Own& own, Index j) { return view_of(own.column(j)); })
      .def("update_to", [](Own& own, Index j) { return to_bytes(own.update_to(j)); })
      .def("subtract",
           [](Own& own, Index j, const py::buffer& update) {
             own.subtract(j, entries_of<double>(update));
           })
      .def("divide", &Own::divide);
}

}  // namespace sparsecube::python
