"""The upgrade itself, step by step as docs/upgrading.md tells it."""

import shutil
import sys
import time
from contextlib import ExitStack, closing
from pathlib import Path

from calls import Api, check, counts, mistakes, wait_until

from .builds import FOLDER, RELEASE
from .job import Job, count_iterations
from .servers import Redis, Server
from .traffic import Traffic

SILOS = 3
RUN = FOLDER / "run"


def run(release: Path, present: Path, job_seconds: float) -> int:
    if shutil.which("redis-server") is None:
        sys.exit("The upgrade test needs redis-server.")
    shutil.rmtree(RUN, ignore_errors=True)
    RUN.mkdir(parents=True)
    with ExitStack() as started:
        redis = started.enter_context(closing(Redis(RUN)))
        witness = started.enter_context(closing(Server(RUN / "witness.log", "--data", str(RUN / "witness"))))
        silos = [started.enter_context(closing(Server(RUN / f"silo-{number}.log", "--redis", redis.address))) for number in range(SILOS)]
        try:
            wait_until(redis.listens, "Redis listens")
            for server in (witness, *silos):
                server.start(release)
            _rehearse(silos, Api([witness.url]), present, job_seconds)
        except RuntimeError as error:
            check(False, str(error))

    print(", ".join(f"{number:,} {what}" for what, number in sorted(counts.items())))
    print(f"{len(mistakes)} things went wrong. The logs are in {RUN}.")
    return 1 if mistakes else 0


def _rehearse(silos: list[Server], witness: Api, present: Path, job_seconds: float) -> None:
    cluster = Api([silo.url for silo in silos])
    traffic = Traffic(cluster, witness)
    traffic.import_graph()
    iterations = count_iterations(witness, job_seconds)
    expected = Job(witness, iterations).finish()

    job = Job(cluster, iterations)
    before = job.await_work(SILOS)
    _say(f"{SILOS} silos of {RELEASE} run a job of {iterations} iterations")
    traffic.start()
    for upgraded, silo in enumerate(silos, 1):
        check(silo.stop() == 0, f"silo {upgraded} did not stop in order")
        silo.start(present)

        # The job stays with the old silos while there are any.
        now = job.await_work(SILOS - upgraded or SILOS)
        _say(f"{upgraded} upgraded; {now['silos']} share the job, which went on from '{now['resumedFrom']}'")
        check(now["resumes"] > before["resumes"] and now["resumedFrom"] is not None, "the job did not resume from a checkpoint")
        check(_iteration(now["resumedFrom"]) >= _iteration(before["checkpoint"]), f"the job lost its checkpoint '{before['checkpoint']}'")
        traffic.await_answers()
        before = now

    traffic.finish()
    check(_holds(job.finish(), expected), "the job's result differs from that of an undisturbed server")
    _say(f"The job has ended, after {job.describe()['resumes']} resumes")


def _holds(now: object, released: object) -> bool:
    """Whether an answer says all that the released one does. It may have gained fields."""
    if isinstance(now, dict) and isinstance(released, dict):
        return all(name in now and _holds(now[name], value) for name, value in released.items())
    if isinstance(now, list) and isinstance(released, list):
        return len(now) == len(released) and all(map(_holds, now, released))
    return now == released


def _iteration(phase: str | None) -> int:
    """From a phase such as 'iteration 7, moving at level 0'."""
    return int(phase.split(",")[0].split()[1]) if phase else 0


def _say(news: str) -> None:
    print(time.strftime("%T"), news, flush=True)
