#include "algorithms/factor/tasks/runtime.hpp"

#include "algorithms/schedule/runtime_work.hpp"
#include "sim/trace.hpp"

namespace sparsecube {

TaskRuntime::TaskRuntime(sim::Node& node, LocalBlocks& factor, const Routing& routing,
                         bool keeps_shared_data)
    : node_(node),
      routing_(routing),
      graph_(routing.graph),
      tiling_(routing.tiling),
      own_(routing.parts[node.id()]),
      tiles_channel_(node.open_channel()),
      store_(node, factor, routing),
      deliveries_left_(own_.deliveries),
      kernels_(node, factor),
      keeps_shared_data_(keeps_shared_data),
      tables_(node.hold(
          {.integers = keeps_shared_data ? routing.table_integers : own_.table_integers})) {
  for (const Index task : own_.tasks) awaited_.push_back(graph_.predecessors.size(task));
  node.charge(runtime_work::start(length(awaited_)));
}

void TaskRuntime::follow_schedule() {
  queue_first_tasks();
  std::vector<bool> done(own_.tasks.size());
  for (Index next = 0; next < length(own_.tasks);) {
    // No message can bring anything more urgent than the most urgent task that is left.
    while (awaited_[next] > 0 && (ready_.empty() || node_.has_message(tiles_channel_))) {
      accept(node_.receive_any(tiles_channel_));
    }
    const Index task = take_most_urgent();
    run(task);
    done[routing_.place[task]] = true;
    while (next < length(done) && done[next]) ++next;
  }
  while (deliveries_left_ > 0) accept(node_.receive_any(tiles_channel_));
}

void TaskRuntime::queue_first_tasks() {
  for (const Index task : own_.tasks) {
    if (graph_.predecessors.size(task) == 0) make_ready(task);
  }
}

Index TaskRuntime::take_most_urgent() {
  node_.charge(runtime_work::choose(length(ready_)));
  return routing_.by_rank[ready_.extract(ready_.begin()).value()];
}

void TaskRuntime::run(Index task) {
  node_.label(task);
  perform_task(node_, kernels_, store_, tiling_, graph_, task);
  release_inputs(task);
  const Routing::Delivery* own = nullptr;
  for (const Routing::Delivery& delivery : routing_.deliveries(task)) {
    delivery.node == node_.id() ? void(own = &delivery) : send(task, delivery);
  }
  node_.label(sim::no_label);
  if (own) offer(task, *own);
  for (const Routing::Delivery& delivery : routing_.deliveries(task)) {
    if (&delivery == own) continue;
    for (Index item = delivery.first_item; item < delivery.end_item; ++item) {
      drop_if_unread(task, routing_.item_datum[item]);
    }
  }
}

void TaskRuntime::send(Index task, const Routing::Delivery& delivery) {
  sim::Payload payload;
  for (Index item = delivery.first_item; item < delivery.end_item; ++item) {
    store_.write(tiling_.slot_of[routing_.item_datum[item]], graph_.kind[task] == TaskKind::update,
                 payload.reals);
  }
  node_.send(delivery.node, {tiles_channel_, task}, std::move(payload));
}

void TaskRuntime::accept(const sim::Message& message) {
  const Index task = message.tag.index;
  const Routing::Delivery& delivery = *routing_.delivery(task, node_.id());
  std::span<const double> reals = message.payload.reals;
  for (Index item = delivery.first_item; item < delivery.end_item; ++item) {
    store_.read(tiling_.slot_of[routing_.item_datum[item]], graph_.kind[task] == TaskKind::update,
                reals);
  }
  offer(task, delivery);
}

/// Tells the node's tasks that a task's data are here.
void TaskRuntime::offer(Index task, const Routing::Delivery& delivery) {
  --deliveries_left_;
  for (Index item = delivery.first_item; item < delivery.end_item; ++item) {
    const Index datum = routing_.item_datum[item];
    const std::span<const Index> readers = routing_.item_readers[item];
    if (!readers.empty()) unread_[datum] = length(readers);
    if (is_shared(task)) note_shared(datum);
    node_.charge(runtime_work::satisfy(length(readers)));
    for (const Index reader : readers) {
      if (--awaited_[routing_.place[reader]] == 0) make_ready(reader);
    }
  }
}

bool TaskRuntime::is_shared(Index producer) const {
  const TaskKind kind = graph_.kind[producer];
  return kind == TaskKind::subtree ? !tiling_.bundles[graph_.tile[producer]].sums
                                   : kind != TaskKind::update;
}

void TaskRuntime::release_inputs(Index task) {
  for (Index k = 0; k < graph_.predecessors.size(task); ++k) {
    const Index datum = graph_.inputs(task)[k];
    const Index producer = graph_.predecessors[task][k];
    const auto count = unread_.find(datum);
    if (count != unread_.end() && --count->second == 0) unread_.erase(count);
    if (graph_.tile[producer] != graph_.tile[task]) drop_if_unread(producer, datum);
  }
}

void TaskRuntime::drop_if_unread(Index producer, Index datum) {
  if (keeps_shared_data_ && is_shared(producer)) return note_shared(datum);
  if (!unread_.contains(datum)) store_.drop(tiling_.slot_of[datum]);
}

}  // namespace sparsecube
