"""Node programs in Python, against formulas and against the shipped ones."""

import asyncio
import os
import unittest

import numpy
import sparsecube as sc
from package import PackageTest
from program import GRID


async def fan_in(node, factor):
    for j in factor.rows:
        update = factor.update_to(j)
        if factor.owner[j] != node.id:
            node.send(factor.owner[j], tag=j, reals=update)
            continue
        factor.subtract(j, update)
        for _ in factor.contributors(j):
            factor.subtract(j, (await node.receive(tag=j)).reals)
        factor.divide(j)


def serial(charges):
    """A right-looking factorization on one node, with arithmetic of its own."""
    async def by_hand(node, factor):
        for k in factor.columns:
            factor.divide(k)
            rows, values = factor.pattern(k), factor.column(k)[1:]
            for place, j in enumerate(rows):
                places = numpy.searchsorted([j, *factor.pattern(j)], rows[place:])
                factor.column(j)[places] -= values[place] * values[place:]
                node.charge(indexed_multiply_adds=charges * len(places))
    return by_hand


class Nodes(PackageTest):
    def error_of(self, program, **keys):
        with self.assertRaises(sc.RunError) as caught:
            sc.simulate(program, nodes=2, **keys)
        return str(caught.exception)

    def test_work_and_a_message_cost_what_the_platform_says(self):
        async def relay(node):
            if node.id == 1:
                message = await node.receive()
                node.charge(divides=7)
                return message.source, message.tag, list(message.integers), list(message.reals)
            node.charge(dense_multiply_adds=1000)
            node.send(1, tag=9, integers=[1, 2], reals=[0.5])
            node.charge(index_steps=3)

        costs = sc.Evaluator(problem=GRID, nodes=2).problem.costs
        outcome = sc.simulate(relay, nodes=2)
        self.assertEqual(outcome.values, [None, (0, 9, [1, 2], [0.5])])
        per_byte = costs.send_per_byte + costs.link_per_byte + costs.receive_per_byte
        # The iPSC/2 pays half of a receive before its wait.
        self.assertAlmostEqual(outcome.time, delta=1e-9, second=(
            1000 * costs.dense_multiply_add + costs.send_overhead + costs.hop_latency +
            16 * per_byte + costs.receive_overhead / 2 + 7 * costs["divide"]))

    def test_collectives_agree_with_numpy(self):
        async def together(node):
            own = [node.id, -node.id**2]
            return [await node.broadcast(own, root=node.nodes - 1), await node.all_gather(own),
                    await node.all_reduce(own), await node.all_reduce(own, "min"),
                    await node.reduce(own, "max")]

        for nodes, platform in [(1, "ipsc2"), (7, "ipsc1"), (64, "ncube2")]:
            whole = numpy.array([[k, -k * k] for k in range(nodes)])
            values = sc.simulate(together, nodes=nodes, platform=platform).values
            for node, value in enumerate(values):
                numpy.testing.assert_equal(value, [whole[-1], whole.ravel(), whole.sum(0),
                                                   whole.min(0), None if node else whole.max(0)])

    def test_receives_choose_by_tag_and_source(self):
        async def sort(node):
            if node.id > 0:
                reals = numpy.zeros(1)
                for tag in (1, 2):
                    reals[0] = 10 * node.id + tag
                    node.send(0, tag, reals=reals)
                return None
            asked = [await node.has_message()]
            got = [await node.receive(source=2), await node.receive(tag=2, source=1)]
            asked += [await node.has_message(1), await node.has_message(3)]
            got += [await node.receive(tag=2), await node.receive()]
            return asked, [message.reals[0] for message in got]

        self.assertEqual(sc.simulate(sort, nodes=3).values[0],
                         ([False, True, False], [21, 12, 22, 11]))

    def test_keeps_a_trace(self):
        async def labelled(node):
            node.label(5)
            node.charge(divides=10)
            await node.all_reduce([1])

        study = sc.simulate(labelled, nodes=4, trace=True).study
        self.assertEqual(study.runs[0]["phases"]["program"]["messages"], 8)
        study.save("out")
        self.assertTrue((self.folder / "out/figures/run-0001-program.svg").exists())

    def test_a_failure_is_an_error_and_spoils_nothing(self):
        def program(act):
            async def on_node(node):
                await node.all_reduce([0])
                value = act(node) if node.id == 1 else None
                return await value if hasattr(value, "__await__") else value
            return on_node

        def deep(depth):
            return sorted([depth + 1], key=deep)

        for act, words in [
                (lambda node: node.receive(tag=4), "deadlock.* node 1 waits"),
                (lambda node: node.send(0), "never received"),
                (lambda node: 1 / 0, "(?s)node 1.*nodes.py.*1 / 0.*ZeroDivisionError"),
                (lambda node: node.send(2), "destination is 2"),
                (lambda node: node.send(0, integers=[0, 0.5]), r"integers\[1\] is 0.5"),
                (lambda node: node.send(0, reals=[[1]]), "shape"),
                (lambda node: node.charge(divides=-1), "divides is -1"),
                (lambda node: node.charge(flops=1), "flops"),
                (lambda node: asyncio.sleep(0), "asyncio"),
                (lambda node: node, "pickled"), (lambda node: os.abort(), "crashed"),
                (lambda node: deep(0), "RecursionError")]:
            self.assertRegex(self.error_of(program(act)), words)
        self.assertIn("async def", self.error_of(lambda node: 0))
        self.assertIn("longer", self.error_of(program(lambda node: sum(iter(int, 1))), timeout=0.3))
        self.assertIn("one run", self.refusal(sc.simulate, program(id), nodes=[1, 2]))
        self.assertEqual(sc.simulate(program(lambda node: 3), nodes=2).values, [None, 3])

    def test_fan_in_does_what_the_shipped_one_does(self):
        for platform in ("ipsc2", "ipsc1"):
            keys = {"problem": {"name": "grid2d", "size": 12}, "nodes": 8, "platform": platform}
            study = sc.run(factor=["fan-in", fan_in], **keys)
            shipped, ours = (run["phases"]["factor"] for run in study.runs)
            self.assertTrue(study.runs[1]["check"]["passed"])
            self.assertEqual((ours["messages"], ours["bytes"]),
                             (shipped["messages"], shipped["bytes"]))
            # The shipped one also pays for looking at the columns in which it has no part.
            self.assertTrue(0.9 < ours["time"] / shipped["time"] < 1, ours)
            judge = sc.Evaluator(factor=fan_in, **keys)
            self.assertEqual(judge.simulate(judge.mapping("geist-ng")), ours["time"])

    def test_factors_for_the_interior_point_method(self):
        shipped, ours = sc.run(task="interior-point", nodes=4, factor=["fan-in", fan_in], problem={
            "name": "random-lp", "rows": 20, "columns": 40, "density": 0.2}).runs
        self.assertAlmostEqual(ours["solution"]["objective"] / shipped["solution"]["objective"], 1)

    def test_a_factorization_is_checked(self):
        async def forgetful(node, factor):
            for j in factor.columns:
                factor.divide(j)
            node.charge(divides=10**6)

        def misusing(act):
            async def program(node, factor):
                act(factor)
            return program

        self.assertEqual(sc.run(problem=GRID, nodes=1, factor=serial(1)).runs[0]["status"], "ok")
        self.assertIn("charge", self.failure(problem=GRID, nodes=1, factor=serial(0)))
        self.assertRegex(self.failure(problem=GRID, nodes=1, factor=forgetful), "check|wrong")
        for act, words in [(lambda own: own.divide(1), "belongs to node 1"),
                           (lambda own: own.pattern(36), "from 0 to 35"),
                           (lambda own: own.subtract(0, [1]), "has 1 entries"),
                           (lambda own: own.update_to(own.pattern(0)[0]), "divide it first"),
                           (lambda own: [own.divide(0), own.divide(0)], "already"),
                           (lambda own: own.owner.fill(0), "read-only")]:
            self.assertIn(words, self.failure(problem=GRID, nodes=2, mapping="wrap",
                                              factor=misusing(act)))


unittest.main()
