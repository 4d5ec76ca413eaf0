"""What the callers are told of a fault that takes data away, so that they can tell what the manual allows it to take."""

import math
import threading


class Loss:
    """The next one, from before it happens until the cluster has healed."""

    def __init__(self) -> None:
        self.begun = threading.Event()
        self.over = threading.Event()
        self.snapshot_time = -math.inf
        self.restart_time = math.inf

    def may_take(self, acknowledged: float) -> bool:
        return self.snapshot_time < acknowledged < self.restart_time


class Losses:
    def __init__(self) -> None:
        self.next = Loss()

        # For each graph that is done with, when its deletion was acknowledged.
        self.deleted: dict[str, float] = {}

    def end(self) -> None:
        ended, self.next = self.next, Loss()
        ended.over.set()
