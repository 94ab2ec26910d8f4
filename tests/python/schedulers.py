"""Schedulers and policies in Python, and the Evaluator on tasks."""

import contextlib
import functools
import importlib.util
import io
import random
import runpy
import unittest

import networkx
import numpy
import sparsecube as sc
from package import PackageTest
from program import SOURCE

TASKS = {"problem": {"name": "grid2d", "size": 14}, "nodes": 4,
         "factor": {"name": "tasks", "tile": 5}}


def factor_times(**keys):
    return [run["phases"]["factor"]["time"] for run in sc.run(**keys).runs]


def scatter(problem):
    draw = numpy.random.default_rng(problem.seed)
    return draw.integers(problem.nodes, size=len(problem.kind)), draw.random(len(problem.kind))


class Juggler(sc.Policy):
    """Does all that a policy may, at random."""

    def __init__(self, eagerness=0.5):
        self.eagerness, self.draw = eagerness, None

    def start(self, problem):
        return scatter(problem)

    def on_ready(self, worker, task, source):
        self.draw = self.draw or random.Random(worker.problem.seed + worker.id)
        if self.draw.random() < self.eagerness:
            chosen = worker.queued_task(self.draw.randrange(-worker.queued, worker.queued))
            worker.hold(chosen)
            worker.request(self.draw.randrange(worker.nodes), [chosen, 0])

    def on_request(self, worker, source, words):
        task, is_answer = words
        if is_answer:
            worker.give(task, source)
        else:
            worker.request(source, [task, 1])


class Functions(PackageTest):
    def test_a_function_is_ranked_and_its_schedule_saved(self):
        study = sc.run(scheduler=["heft", scatter], save="schedule", **TASKS)
        self.assertEqual([entry["name"] for entry in study.leaderboard["entries"]],
                         ["heft", "scatter"])
        saved = study.arrays(1)
        numpy.testing.assert_equal((saved["schedule"], saved["schedule_priority"]),
                                   scatter(sc.Evaluator(**TASKS).problem))

    def test_a_bad_schedule_names_the_task(self):
        for function, words in [(lambda p: numpy.arange(len(p.kind)), "task 4, owner[4] is 4"),
                                (lambda p: [0, 0, 0], "task 3 has none"),
                                (lambda p: (p.tile * 0, p.tile * numpy.nan), "task 0, priority"),
                                (lambda p: None, "is None"), (lambda p: p.parent, "parent")]:
            self.assertIn(words, self.failure(scheduler=function, **TASKS))

    def test_networkx_gets_the_graph(self):
        problem = sc.Evaluator(**TASKS | {"nodes": 64, "platform": "ideal"}).problem
        graph = problem.to_networkx()
        self.assertEqual(graph.size("bytes"), problem.bytes.sum())
        end = {}
        for task in networkx.topological_sort(graph):
            start = max(map(end.get, graph.pred[task]), default=0)
            end[task] = start + graph.nodes[task]["seconds"]
        [run] = sc.run(**TASKS | {"nodes": 64, "platform": "ideal"}).runs
        self.assertAlmostEqual(run["lower_bound"] / max(end.values()), 1, delta=0.01)
        self.assertIn("tasks", self.refusal(sc.Evaluator(problem="grid2d").problem.to_networkx))

    @unittest.skipUnless(importlib.util.find_spec("saga"), "install anrg-saga to try its example")
    def test_the_example_with_saga(self):
        with contextlib.redirect_stdout(io.StringIO()) as printed:
            runpy.run_path(str(SOURCE / "examples/python/with_saga.py"), run_name="__main__")
        self.assertEqual(printed.getvalue().count("\nSAGA "), 3)


class Policies(PackageTest):
    def test_any_policy_gives_the_right_factor(self):
        study = sc.run(**TASKS | {"nodes": [1, 2, 7]}, seed=[0, 1],
                       scheduler=[Juggler, functools.partial(Juggler, 0.8)],
                       platform=["ipsc1", {"name": "fat-tree", "noise": 0.5, "speed_spread": 2}])
        for run in study.runs:
            self.assertTrue(run["check"]["passed"])
            self.assertGreater(run["phases"]["factor"]["time"], run["lower_bound"])
            self.assertEqual(run["factor"]["steals"] > 0, run["settings"]["nodes"] > 1)

    def test_it_serves_each_factorization_of_an_optimizer(self):
        [run] = sc.run(task="interior-point", factor="tasks", nodes=3, scheduler=Juggler,
                       problem={"name": "random-lp", "rows": 30, "columns": 50}).runs
        self.assertTrue(run["check"]["passed"])

    def test_thinking_costs_what_is_charged(self):
        class Slow(sc.Policy):
            def on_done(self, worker, task):
                worker.charge(divides=1000)

        alone = TASKS | {"nodes": 1}
        plain, slow = factor_times(scheduler=[sc.Policy, Slow], **alone)
        problem = sc.Evaluator(**alone).problem
        self.assertAlmostEqual(slow - plain, len(problem.kind) * 1000 * problem.costs.divide)

    def test_a_mistake_fails_only_its_run(self):
        kept = []

        def meddle(self, worker, task, source):
            kept.append(worker)
            kept[0].charge(divides=1)

        def recurse(self, *_):
            sorted([1], key=lambda _: recurse(self))

        for on_ready, words in [
                (lambda _, w, task, s: w.give(task, 4), r"node for task \d+ is 4"),
                (lambda _, w, task, s: (w.hold(task), w.hold(task), w.give(task + 1, 0)), "task"),
                (lambda _, w, task, s: w.hold(10**6), "the task is 1000000"),
                (lambda _, w, task, s: w.hold(task), "deadlock|held|holds"),
                (lambda _, w, task, s: w.queued_task(99), "place in the queue is 99"),
                (lambda _, w, task, s: w.request(0, [0.5]), r"words\[0\]"),
                (lambda _, w, task, s: 1 / 0, r"(?s)Faulty on node \d.*ZeroDivisionError"),
                (recurse, "RecursionError"), (meddle, "only its own node")]:
            faulty = type("Faulty", (sc.Policy,), {"on_ready": on_ready})
            self.assertRegex(self.failure(scheduler=faulty, **TASKS), words)

    def test_a_class_that_cannot_work_is_refused(self):
        async def waits(self, worker):
            pass

        self.assertIn("on_idle", self.refusal(type, "P", (sc.Policy,), {"on_idel": print}))
        self.assertIn("async", self.refusal(type, "P", (sc.Policy,), {"on_idle": waits}))
        self.assertIn("class", self.refusal(sc.run, scheduler=Juggler(), **TASKS))


class Evaluators(PackageTest):
    def test_simulate_gives_the_very_time_of_a_run(self):
        for variant in [{}, {"factor": "tasks", "platform": "ipsc1"}, {"ordering": "kl-narrow"},
                        {"align_phases": False, "mapping": "wrap"},
                        {"platform": {"name": "fat-tree", "noise": 0.2, "speed_spread": 3},
                         "factor": "tasks", "nodes": 5, "seed": 7}]:
            keys = TASKS | variant
            with self.subTest(**variant), sc.Evaluator(**keys) as judge:
                owner, priority = scatter(judge.problem)
                self.assertEqual([judge.simulate(*judge.schedule("heft")), judge.simulate(owner),
                                  judge.simulate(owner, priority)],
                                 factor_times(scheduler=["heft", owner, scatter], **keys))

    def test_estimate_is_near(self):
        judge = sc.Evaluator(**TASKS)
        owners, priorities = zip(*map(judge.schedule, ["heft", "cyclic", scatter]))
        errors = judge.estimate(owners, priorities) / judge.simulate(owners, priorities) - 1
        self.assertLess(max(abs(errors)), 0.1)

    def test_says_what_it_cannot_do(self):
        judge = sc.Evaluator(**TASKS)
        self.assertIn("task 0, owner[0] is 9",
                      self.refusal(judge.estimate, judge.problem.tile * 0 + 9))
        self.assertIn("task 1 has none", self.refusal(judge.simulate, [0]))
        self.assertIn("during the run", self.refusal(judge.schedule, "central"))
        self.assertIn('"Juggler"', self.refusal(judge.schedule, Juggler))
        self.assertIn("schedule()", self.refusal(judge.mapping, "wrap"))
        self.assertIn("simulate()", self.refusal(sc.Evaluator, scheduler="heft", **TASKS))
        self.assertIn("no tasks", self.refusal(sc.Evaluator(problem="grid2d").schedule, "heft"))


unittest.main()
