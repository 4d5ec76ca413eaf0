"""The job that runs through the whole upgrade."""

from typing import Any

from calls import Api, wait_until

from .traffic import GRAPH

TRIAL_ITERATIONS = 30


class Job:
    def __init__(self, api: Api, iterations: int) -> None:
        self._api = api
        request = {"method": "leiden", "iterations": iterations, "version": 1}
        self._route = "jobs/" + api.json(f"POST {GRAPH}/jobs", request)["id"]

    def describe(self) -> Any:
        return self._api.json(f"GET {self._route}")

    def await_work(self, silos: int) -> Any:
        """Waits until just so many silos share the job, and have taken it to new checkpoints."""
        checkpoints: set[str] = set()

        def has_worked() -> bool:
            job = self.describe()
            if job["state"] == "succeeded":
                raise RuntimeError("The job ended before the upgrade did; raise --job-seconds.")
            if job["state"] not in ("queued", "running"):
                raise RuntimeError(f"The job is {job['state']}: {job['error']}")
            if job["silos"] == silos and job["checkpoint"] is not None:
                checkpoints.add(job["checkpoint"])

            # The first may be old, and a silo that has just come interrupts the job only after the second.
            return len(checkpoints) > 2

        wait_until(has_worked, f"the job goes on with {silos} silos")
        return self.describe()

    def finish(self) -> list[Any]:
        """Its finest level and its answer. A job may take as long as it likes, but must keep moving."""
        while (job := self.describe())["state"] in ("queued", "running"):
            wait_until(lambda: self.describe()["progress"] != job["progress"], "the job gets further")
            self._api.text(f"GET {self._route}?wait=5")
        return [{**self._api.json(f"GET {self._route}/result{query}"), "seconds": 0} for query in ("?level=0", "")]

    def seconds(self) -> float:
        return float(self._api.json(f"GET {self._route}/result")["seconds"])


def count_iterations(api: Api, seconds: float) -> int:
    """How many iterations take this long on this machine."""
    trial = Job(api, TRIAL_ITERATIONS)
    trial.finish()
    return max(TRIAL_ITERATIONS, round(TRIAL_ITERATIONS * seconds / trial.seconds()))
