"""Runs a submission's fan_in on each node, and lists its calls for `sparsecube grade` to replay.

The program never sees a value, so it cannot depend on one, and no node need wait for another here.
Each line of the list is: node, line of the submission, verb, three operands. See replay.cpp.
"""
from __future__ import annotations

import inspect
import json
import operator
import os
import pathlib
import runpy
import sys
import traceback
from typing import Any, NoReturn, TextIO

SUBMISSION = str(pathlib.Path(__file__).with_name("submission.py"))
LEFT_OPEN = -1
LARGEST = 2**31 - 1


def whole(given: Any, name: str, end: int) -> int:
    number = operator.index(given)
    if not 0 <= number < end:
        raise ValueError(f"{name} is {number}, but must be from 0 to {end - 1}")
    return number


class Recording:
    def __init__(self, out: TextIO, most_calls: int) -> None:
        self.out, self.most_calls = out, most_calls
        self.calls = self.node = self.updates = 0

    def start(self, node: int) -> None:
        self.node, self.updates = node, 0

    def note(self, verb: str, first: int, second: int = 0, third: int = 0) -> None:
        self.calls += 1
        if self.calls > self.most_calls:
            raise RuntimeError(f"more than {self.most_calls} calls; is there an endless loop?")
        frame = inspect.currentframe()
        while frame and frame.f_code.co_filename != SUBMISSION:
            frame = frame.f_back
        line = frame.f_lineno if frame else 0
        self.out.write(f"{self.node} {line} {verb} {first} {second} {third}\n")

    def note_update(self, verb: str, first: int, second: int = 0) -> Update:
        self.note(verb, first, second)
        self.updates += 1
        return Update(self, self.updates - 1)

    def number_of(self, update: object) -> int:
        if not isinstance(update, Update):
            raise TypeError(f"an update is needed, not a {type(update).__name__}; "
                            "update_to gives one, and so does the .reals of an awaited message")
        if update.node != self.node:
            raise ValueError(f"node {self.node} uses an update of node {update.node}; send it")
        return update.number


class LabPart:
    """Has only what the handout lists."""

    def __getattr__(self, name: str) -> NoReturn:
        raise AttributeError(f"in this lab a {type(self).__name__.lower()} has no {name}; "
                             "the handout lists what it has")


class Update:
    def __init__(self, recording: Recording, number: int) -> None:
        self.recording, self.node, self.number = recording, recording.node, number

    def __add__(self, other: Update) -> Update:
        return self.recording.note_update("add", *map(self.recording.number_of, (self, other)))


class Message(LabPart):
    def __init__(self, tag: int, reals: Update) -> None:
        self.tag, self.reals = tag, reals


class Node(LabPart):
    def __init__(self, recording: Recording, nodes: int) -> None:
        self._recording = recording
        self.id, self.nodes = recording.node, nodes

    def send(self, destination: int, tag: int = 0, *, reals: Update | None = None) -> None:
        self._recording.note("send", whole(destination, "the destination", self.nodes),
                             whole(tag, "the tag", LARGEST),
                             LEFT_OPEN if reals is None else self._recording.number_of(reals))

    async def receive(self, tag: int, source: int | None = None) -> Message:
        sender = LEFT_OPEN if source is None else whole(source, "the source", self.nodes)
        update = self._recording.note_update("receive", whole(tag, "the tag", LARGEST), sender)
        return Message(tag, update)


class Layout:
    """Where the factor has entries, and which nodes hold them."""

    def __init__(self, question: dict[str, Any]) -> None:
        pointers, rows = question["pointers"], question["rows"]
        self.owner: list[int] = question["owner"]
        self.pattern: list[list[int]] = [rows[a:b] for a, b in zip(pointers, pointers[1:])]
        self.nodes_in_row = [{node} for node in self.owner]
        for node, below in zip(self.owner, self.pattern):
            for row in below:
                self.nodes_in_row[row].add(node)


class Factor(LabPart):
    def __init__(self, recording: Recording, layout: Layout) -> None:
        self._recording, self._layout = recording, layout
        self.owner = list(layout.owner)
        self.columns = [j for j, node in enumerate(layout.owner) if node == recording.node]
        self.rows = [j for j, nodes in enumerate(layout.nodes_in_row) if recording.node in nodes]

    def _column(self, j: int) -> int:
        return whole(j, "the column", len(self._layout.owner))

    def pattern(self, j: int) -> list[int]:
        return list(self._layout.pattern[self._column(j)])

    def contributors(self, j: int) -> list[int]:
        return sorted(self._layout.nodes_in_row[self._column(j)] - {self._layout.owner[j]})

    def update_to(self, j: int) -> Update:
        return self._recording.note_update("update_to", self._column(j))

    def subtract(self, j: int, update: Update) -> None:
        self._recording.note("subtract", self._column(j), self._recording.number_of(update))

    def divide(self, j: int) -> None:
        self._recording.note("divide", self._column(j))


def record(question: dict[str, Any], out: TextIO) -> None:
    fan_in = runpy.run_path(SUBMISSION).get("fan_in")
    if not inspect.iscoroutinefunction(fan_in):
        sys.exit("the file must have an `async def fan_in(node, factor)`")
    recording, layout = Recording(out, question["most_calls"]), Layout(question)
    for node in range(question["nodes"]):
        recording.start(node)
        try:
            fan_in(Node(recording, question["nodes"]), Factor(recording, layout)).send(None)
        except StopIteration:
            continue
        sys.exit("fan_in may await only node.receive")
    out.write("end\n")


def main() -> None:
    # What the submission prints goes to standard error, and so stays out of the list.
    with os.fdopen(os.dup(1), "w") as out:
        os.dup2(2, 1)
        sys.stdout = sys.stderr
        try:
            record(json.load(sys.stdin), out)
        except Exception as error:
            frames = traceback.extract_tb(error.__traceback__)
            own = [frame for frame in frames if frame.filename == SUBMISSION]
            lines = traceback.format_list(own)
            lines += traceback.format_exception_only(type(error), error)
            sys.exit("".join(lines))


main()
