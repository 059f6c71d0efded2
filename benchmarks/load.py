"""Fifty people reading pages, feeds and the API without pause, with and without a solve running.

python -m benchmarks.load [SECONDS]

The readers, `wideberth serve`, its worker and PostgreSQL all share this machine, on loopback.
"""

import sys
import tempfile
import time
from collections.abc import Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from http import HTTPStatus
from http.client import HTTPConnection, HTTPException
from itertools import cycle, islice
from pathlib import Path
from statistics import quantiles
from typing import NamedTuple
from urllib.parse import urlsplit

from tests.installation import Installation, wait_until
from tests.servers import Cluster

READERS = 50
WARM_UP_SECONDS = 2
BASELINE_SHARE = 1 / 6
# More than the worker can finish during the run, which is checked afterwards.
PLANS = 60

Reader = Mapping[str, tuple[str, dict[str, str]]]


class Answer(NamedTuple):
    kind: str
    seconds: float
    ok: bool


class Run(NamedTuple):
    answers: list[Answer]
    seconds: float


def read(host: str, reader: Reader, offset: int, until: float) -> list[Answer]:
    answers = []
    with closing(HTTPConnection(host, timeout=30)) as connection:
        for kind, (path, headers) in islice(cycle(reader.items()), offset, None):
            if (started := time.monotonic()) >= until:
                break
            try:
                connection.request("GET", path, headers=headers)
                response = connection.getresponse()
                ok = bool(response.read()) and response.status == HTTPStatus.OK
            except (OSError, HTTPException):
                connection.close()
                ok = False
            answers.append(Answer(kind, time.monotonic() - started, ok))
    return answers


def apply_load(url: str, readers: list[Reader], seconds: float) -> Run:
    started = time.monotonic()
    with ThreadPoolExecutor(len(readers)) as pool:
        futures = [
            pool.submit(read, urlsplit(url).netloc, reader, offset, started + seconds)
            for offset, reader in enumerate(readers)
        ]
    answers = [answer for future in futures for answer in future.result()]
    return Run(answers, time.monotonic() - started)


def measure(site: Installation, readers: list[Reader], seconds: float) -> tuple[Run, Run]:
    with site:
        server = site.start("serve", "--port=0")
        apply_load(server.url, readers, WARM_UP_SECONDS)
        idle = apply_load(server.url, readers, seconds * BASELINE_SHARE)
        site.call("benchmarks.campus.queue_plans", PLANS)
        wait_until(lambda: "(plan) started" in server.output)
        solving = apply_load(server.url, readers, seconds)
        plans = site.call("benchmarks.campus.count_plans")
    if plans["failed"] or not plans["queued"]:
        raise SystemExit(f"A solve did not run throughout: {plans}")
    return idle, solving


def milliseconds(answers: list[Answer], percentile: int) -> str:
    cuts = quantiles([answer.seconds for answer in answers], n=100)
    return f"{1000 * cuts[percentile - 1]:.0f}"


def report(results: dict[str, tuple[Run, Run]]) -> None:
    print(f"{READERS} readers on the demo building, each sending a request as soon as it can.\n")
    print("| Database | Worker | Seconds | Requests | Errors | A second | Median ms | 95th ms |")
    print("|---|---|--:|--:|--:|--:|--:|--:|")
    for database, runs in results.items():
        for worker, (answers, seconds) in zip(("Idle", "Solving"), runs, strict=True):
            print(
                f"| {database} | {worker} | {seconds:.0f} | {len(answers)} "
                f"| {sum(not answer.ok for answer in answers)} | {len(answers) / seconds:.0f} "
                f"| {milliseconds(answers, 50)} | {milliseconds(answers, 95)} |"
            )
    solving = [run.answers for _, run in results.values()]
    print(f"\n| 95th percentile while solving, ms | {' | '.join(results)} |")
    print("|---|" + "--:|" * len(results))
    for kind in sorted({answer.kind for answer in solving[0]}):
        cells = [milliseconds([a for a in answers if a.kind == kind], 95) for answers in solving]
        print(f"| {kind} | {' | '.join(cells)} |")


def main(seconds: float) -> None:
    with tempfile.TemporaryDirectory() as folder, Cluster(durable=True) as cluster:
        embedded = Installation(Path(folder, "embedded"))
        postgis = Installation(Path(folder, "postgis"), cluster.new_database())
        embedded.run("migrate")
        embedded.run("load_demo", "--plain", "--time-limit=5")
        readers = embedded.call("benchmarks.campus.sign_in_readers", READERS)
        embedded.run("backup", Path(folder, "demo.zip"))
        postgis.run("restore", Path(folder, "demo.zip"))
        sites = {"SpatiaLite": embedded, "PostGIS": postgis}
        report({name: measure(site, readers, seconds) for name, site in sites.items()})


if __name__ == "__main__":
    main(float(sys.argv[1]) if sys.argv[1:] else 60)
