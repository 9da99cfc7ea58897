#!/usr/bin/env python3
"""A controller for cachenet that learns what is popular at each router.

    cachenet run --strategy lce --strategy controller,command=./agent.py

It keeps a moving average of each chunk's requests, and has each router hold the chunks
with the highest. A router sees only what the caches below it have missed, so the levels
of a tree come to hold different chunks without being told to.
"""

import heapq
import json
import sys
from typing import TypedDict

HALF_LIFE = 20.0  # seconds after which a request counts half
REMEMBERED = 20  # chunks, for each one that a cache holds


class Report(TypedDict):
    """One router's period."""

    requests: dict[str, int]
    hits: dict[str, int]
    residents: list[str]


class Router:
    """What the agent has learnt of one router."""

    def __init__(self, size: int, decay: float) -> None:
        self.size = size
        self.decay = decay
        self.scores: dict[str, float] = {}

    def learn(self, report: Report) -> None:
        scores = {chunk: self.scores[chunk] * self.decay for chunk in self.best(REMEMBERED * self.size)}
        for chunk, requests in report["requests"].items():
            scores[chunk] = scores.get(chunk, 0.0) + requests
        self.scores = scores

    def best(self, count: int) -> list[str]:
        return heapq.nlargest(count, self.scores, key=self.scores.__getitem__)


def main() -> None:
    network = json.loads(sys.stdin.readline())
    decay = 0.5 ** (network["period"] / HALF_LIFE)
    routers = {node["id"]: Router(node["cache_size"], decay) for node in network["nodes"]}
    for line in sys.stdin:
        reports: dict[str, Report] = json.loads(line)["routers"]
        for name, report in reports.items():
            routers[name].learn(report)
        print(json.dumps({name: routers[name].best(routers[name].size) for name in reports}), flush=True)


if __name__ == "__main__":
    main()
