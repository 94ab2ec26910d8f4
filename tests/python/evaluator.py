"""The Evaluator, against whole runs."""

import os
import unittest

import numpy
import sparsecube as sc
from package import PackageTest
from program import GRID

PROGRAM = {"name": "random-lp", "rows": 90, "columns": 140, "density": 0.03}
MODELLED = ["fan-in", {"name": "fan-in", "compute_ahead": True}, "fan-out", "fan-both"]


def factor_times(**keys):
    return [run["phases"]["factor"]["time"] for run in sc.run(**keys).runs]


def changed(owner, nodes, seed):
    random = numpy.random.default_rng(seed)
    return numpy.where(random.random(len(owner)) < 0.2, random.integers(nodes, size=len(owner)),
                       owner)


class Evaluators(PackageTest):
    def test_simulate_gives_the_very_time_of_a_run(self):
        variants = [{}, {"platform": "ipsc1"}, {"align_phases": False}, {"ordering": "kl-narrow"},
                    {"platform": {"name": "ipsc2", "noise": 0.2, "speed_spread": 3}, "seed": 7},
                    {"platform": "fat-tree", "nodes": 5}, {"ordering": "metis", "seed": 3}]
        for factor in MODELLED + ["supernodal", "multifrontal"]:
            for seed, variant in enumerate(variants):
                keys = {"problem": PROGRAM, "nodes": 4, "factor": factor, **variant}
                with self.subTest(**keys), sc.Evaluator(**keys) as judge:
                    owner = changed(judge.mapping("geist-ng"), 4, seed)
                    priority = numpy.random.default_rng(seed).random(len(owner))
                    self.assertEqual([judge.simulate(owner), judge.simulate(owner, priority)],
                                     factor_times(mapping=[owner, lambda _: (owner, priority)],
                                                  **keys))

    def test_gives_the_problem_and_the_mappings_of_a_run(self):
        keys = {"problem": PROGRAM, "nodes": 4, "factor": "fan-out", "seed": 2,
                "ordering": lambda p: numpy.arange(90)[::-1]}
        judge = sc.Evaluator(**keys)
        for choice in ["list-schedule", {"name": "local-search", "evaluations": 300},
                       lambda p: p.column_counts % 4]:
            study = sc.run(mapping=choice, save=["mapping", "tree"], **keys)
            owner, priority = judge.mapping(choice, with_priority=True)
            numpy.testing.assert_equal((owner, priority, judge.problem.parent), tuple(
                study.arrays().get(key) for key in ("mapping", "priority", "tree")))
            self.assertEqual(judge.simulate(owner, priority),
                             study.runs[0]["phases"]["factor"]["time"])

    def test_estimate_is_near_and_has_no_memory(self):
        for factor in MODELLED:
            for platform, nodes in [("ipsc2", 8), ("ncube2", 7), ("ipsc2", 1), ("fat-tree", 6),
                                    ({"name": "ipsc2", "speed_spread": 4}, 4)]:
                keys = {"problem": PROGRAM, "nodes": nodes, "factor": factor, "platform": platform}
                with self.subTest(**keys), sc.Evaluator(**keys) as judge:
                    owner, priority = judge.mapping("list-schedule", with_priority=True)
                    owners = [changed(owner, nodes, seed) for seed in range(5)]
                    for given in (None, priority):
                        guesses = judge.estimate(owners, given)
                        errors = abs(guesses / judge.simulate(owners, given) - 1)
                        self.assertLess(numpy.median(errors), 0.03)
                        self.assertEqual(list(guesses[::-1]),
                                         [judge.estimate(one, given) for one in owners[::-1]])

    def test_a_batch_is_its_rows(self):
        judge = sc.Evaluator(problem=GRID, nodes=4, factor="fan-out")
        random = numpy.random.default_rng(0)
        owners, priorities = random.integers(4, size=(36, 5)).T, random.random((5, 36))
        for method in (judge.simulate, judge.estimate):
            self.assertEqual(list(method(owners, priorities)),
                             list(map(method, owners, priorities)))
            self.assertEqual(method(owners[:0]).shape, (0,))
            self.assertIsInstance(method(list(owners[0])), float)

    def test_local_search_suits_the_factorization(self):
        keys = {"problem": PROGRAM, "nodes": 8}
        search = {"name": "local-search", "evaluations": 1500}
        for_fan_in = sc.Evaluator(**keys).mapping(search)
        together = factor_times(mapping=search, factor=MODELLED, jobs=1, **keys)
        for factor, time in list(zip(MODELLED, together))[1:]:
            judge = sc.Evaluator(factor=factor, **keys)
            self.assertEqual(judge.simulate(judge.mapping(search)), time)
            self.assertLess(time, judge.simulate(for_fan_in))

    def test_a_bad_array_is_named_by_its_entry(self):
        judge = sc.Evaluator(problem=GRID, nodes=4)
        good = [0] * 36
        time = judge.simulate(good)
        for owner, priority, words in [
                (good[1:], None, "35 entries"), (good[1:] + [4], None, "owner[35] is 4"),
                ([-1] + good[1:], None, "owner[0] is -1"), ([0.5] * 36, None, "owner[0] is 0.5"),
                ([numpy.nan] * 36, None, "owner[0] is nan"), ([2**40] * 36, None, "owner[0] is"),
                (good[1:] + [None], None, "owner[35] is None"),
                (["0"] * 36, None, "owner[0] is '0'"),
                ([1j] * 36, None, "owner[0] is 1j"), (3, None, "is 3"), ([[good]], None, "shape"),
                ([good, good[1:]], None, "differ in length"),
                ([good, [9] * 36], None, "owner[1][0]"),
                (numpy.ma.masked_equal(good, 0), None, "owner[0] is masked"),
                (good, [], "priority has 0"), (good, [numpy.nan] * 36, "priority[0] is nan"),
                (good, [good], "shape"), ([good] * 2, [good] * 3, "shape")]:
            for method in (judge.simulate, judge.estimate):
                self.assertIn(words, self.refusal(method, owner, priority))
        self.assertEqual(judge.simulate(good), time)

    def test_says_what_it_cannot_do(self):
        self.assertIn("one run", self.refusal(sc.Evaluator, problem=GRID, nodes=[2, 4]))
        self.assertIn("cholesky",
                      self.refusal(sc.Evaluator, problem=PROGRAM, task="interior-point"))
        with sc.Evaluator(problem=GRID, factor="multifrontal") as judge:
            self.assertIn("no fast model", self.refusal(judge.estimate, [0] * 36))
            self.assertIn('"wrap"', self.refusal(judge.mapping, "warp"))
            with self.assertRaisesRegex(sc.RunError, "crashed"):
                judge.mapping(lambda p: os.abort())
            with self.assertRaisesRegex(sc.RunError, "KeyError"):
                judge.mapping(lambda p: {}[0])
            self.assertGreater(judge.simulate([0] * 36), 0)
        self.assertIn("closed", self.refusal(judge.simulate, [0] * 36))

    def test_a_heuristic_in_a_study_may_estimate(self):
        judge = sc.Evaluator(problem=GRID, nodes=4)
        owners = [judge.mapping(name) for name in ("wrap", "geist-ng")]
        self.assertEqual(factor_times(problem=GRID, nodes=4,
                                      mapping=lambda _: min(owners, key=judge.estimate)),
                         [judge.simulate(owners[1])])


unittest.main()
