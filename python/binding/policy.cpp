#include "python/binding/policy.hpp"

#include <fmt/format.h>
#include <pybind11/stl.h>

#include "python/binding/rows.hpp"

// No method of a Worker communicates, so SimGrid never switches stacks under Python's frames.
namespace sparsecube::python {
namespace {

/// A Worker, for as long as a call of its own policy lasts. Python may keep this for longer.
class LentWorker {
 public:
  void lend(Worker* worker) { worker_ = worker; }

  Worker* operator->() const {
    if (worker_ != nullptr) return worker_;
    throw InputError("a worker serves only its own node's policy, and only during a call of it");
  }

  /// The nodes of one factorization share one copy.
  py::object problem(const py::function& make) {
    static std::weak_ptr<py::object> in_use;
    if (!problem_) problem_ = in_use.lock();
    if (!problem_) {
      in_use = problem_ =
          std::make_shared<py::object>(make(to_python(question_for((*this)->problem()))));
    }
    return *problem_;
  }

  void end() { problem_.reset(); }

 private:
  Worker* worker_ = nullptr;
  std::shared_ptr<py::object> problem_;
};

class PythonPolicy final : public Policy {
 public:
  explicit PythonPolicy(std::string label) : label_(std::move(label)) {}
  ~PythonPolicy() override {
    lent_->lend(nullptr);
    lent_->end();
  }

  void on_ready(Worker& worker, Index task, int from) override {
    call(worker, "on_ready", task, from);
  }
  void on_idle(Worker& worker) override { call(worker, "on_idle"); }
  void on_request(Worker& worker, int from, std::span<const Index> words) override {
    call(worker, "on_request", from, std::vector<Index>(words.begin(), words.end()));
  }
  void on_done(Worker& worker, Index task) override { call(worker, "on_done", task); }

 private:
  template <class... Arguments>
  void call(Worker& worker, const char* method, const Arguments&... arguments) {
    lent_->lend(&worker);
    as_user_code(fmt::format("the scheduler {} on node {}: ", label_, worker.id()), [&] {
      if (!dispatch_) dispatch_ = function_named("policy", label_)(lent_);
      dispatch_(method, arguments...);
    });
    lent_->lend(nullptr);
  }

  std::string label_;
  std::shared_ptr<LentWorker> lent_ = std::make_shared<LentWorker>();
  py::object dispatch_;
};

}  // namespace

std::unique_ptr<Policy> make_python_policy(const Options& options) {
  return std::make_unique<PythonPolicy>(options.text("label"));
}

void bind_worker(py::module_& module) {
  using Lent = LentWorker;
  py::class_<Lent, std::shared_ptr<Lent>>(module, "Worker")
      .def("id", [](Lent& worker) { return worker->id(); })
      .def("nodes", [](Lent& worker) { return worker->problem().nodes; })
      .def("tasks", [](Lent& worker) { return worker->problem().tasks(); })
      .def("problem", &Lent::problem)
      .def("owner", [](Lent& worker, Index task) { return worker->schedule().owner.at(task); })
      .def("queued", [](Lent& worker) { return worker->queued(); })
      .def("queued_task", [](Lent& worker, Index place) { return worker->queued_task(place); })
      .def("hold", [](Lent& worker, Index task) { worker->hold(task); })
      .def("give", [](Lent& worker, Index task, int node) { worker->give(task, node); })
      .def("request",
           [](Lent& worker, int node, const py::buffer& words) {
             worker->request(node, entries_of<Index>(words));
           })
      .def("charge", [](Lent& worker, Count dense, Count indexed, Count divides, Count roots,
                        Count steps, Count copies, Count loops) {
        worker->charge({dense, indexed, divides, roots, steps, copies, loops});
      });
}

}  // namespace sparsecube::python
