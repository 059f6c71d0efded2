from datetime import timedelta

from django.core.management import call_command

from jobs import counters, sweeper
from jobs.registry import Lane, job
from jobs.run import Run

KEEP_FOR = timedelta(days=30)


@job("tidy_up", lane=Lane.QUICK, every=timedelta(days=1))
def tidy_up(run: Run) -> None:
    sweeper.forget_old_work(KEEP_FOR)
    call_command("clearsessions")
    counters.forget_all()
