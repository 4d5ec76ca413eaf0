"""The soak test: two callers at work on three silos, under one fault after another."""

import itertools
import shutil
import statistics
import subprocess
import sys
import threading
import time
from pathlib import Path

from bucket import Bucket
from calls import Api, check, counts, mistakes
from faults import Faults
from hosts import Silo, start_hub
from losses import Losses
from stores import Stores
from work import Life

FOLDER = Path("artifacts/soak")
LIFE_SECONDS = 70
MOST_GROWTH = 1.15


def work(numbers: "itertools.count[int]", cluster: Api, witness: Api, losses: Losses, end: float) -> None:
    while time.monotonic() < end:
        try:
            Life(next(numbers), cluster, witness, losses).live(min(LIFE_SECONDS, end - time.monotonic()))
        except Exception as error:
            check(False, repr(error))


def report_memory(name: str, samples: list[float]) -> None:
    quarters = [statistics.median(samples[len(samples) * part // 4 : len(samples) * (part + 1) // 4]) for part in range(4)]
    print(f"{name}, median of each quarter of the run: {', '.join(f'{size:.0f}' for size in quarters)} MB")
    check(quarters[3] <= MOST_GROWTH * max(quarters[:2]), f"{name} grew")


def main(minutes: float, product: str, in_s3: bool) -> int:
    shutil.rmtree(FOLDER, ignore_errors=True)
    FOLDER.mkdir(parents=True)
    start_hub()
    stores = Stores(FOLDER)
    stores.settle()
    bucket = Bucket(FOLDER, product) if in_s3 else None
    subprocess.Popen([product, "serve", "--data", str(FOLDER / "witness")], stderr=(FOLDER / "witness.log").open("wb"))
    silos = [Silo(number, product, FOLDER, bucket.variables if bucket else {}) for number in range(3)]
    cluster, witness = Api([silo.url for silo in silos]), Api(["http://localhost:7311"])
    while len(cluster.json("GET cluster")["silos"]) < len(silos):
        for silo in silos:
            silo.keep_alive()
        time.sleep(1)

    end = time.monotonic() + 60 * minutes
    numbers = itertools.count()
    losses = Losses()
    faults = Faults(silos, stores, bucket, losses)
    threads = [threading.Thread(target=work, args=(numbers, cluster, witness, losses, end)) for _ in range(2)]
    threads.append(threading.Thread(target=faults.run, args=(end,)))
    for thread in threads:
        thread.start()
    memory, store = [], []
    while any(thread.is_alive() for thread in threads):
        for silo in silos:
            silo.keep_alive()
        memory.append(silos[0].megabytes())
        store.append(stores.megabytes())
        time.sleep(2)

    print(", ".join(f"{number:,} {what}" for what, number in sorted(counts.items())))
    for name in faults.kinds:
        seconds = faults.healings[name]
        print(f"{name}: healed in {', '.join(f'{each:.1f}' for each in seconds)} s")
        check(len(seconds) > 0, f"the run had no case in which {name}")
    check(silos[0].starts == 1, "the spared silo had to be started again")
    check(min(counts[what] for what in ("edits", "single searches", "jobs")) > 0, "some kind of work never finished")
    if bucket:
        check(bucket.comes_clean(), "the S3 server has objects that nothing uses")
    report_memory("The spared silo", memory)
    report_memory("Redis", store)
    print(f"{len(mistakes)} things went wrong. The logs are in {FOLDER}.")
    return 1 if mistakes else 0


sys.exit(main(float(sys.argv[1]), sys.argv[2], sys.argv[3] == "s3"))
