import subprocess
import sys

import numpy as np
import psutil
import pytest
from scipy.sparse import csr_array

from optimization.milp import parallel, process
from optimization.milp.engine import Outcome, branch
from optimization.milp.faces import minimise
from optimization.milp.program import Program
from optimization.watch import Watch
from tests.installation import wait_until


def market_split():
    """A classic program that no solver finishes in hours."""
    weights = np.random.default_rng(0).integers(100, size=(8, 70))
    program = Program()
    halves = weights.sum(axis=1) // 2
    program.require(
        program.variables(0, np.ones(70)).summed(csr_array(weights)), least=halves, most=halves
    )
    return program


def children():
    return [
        child for child in psutil.Process().children() if "child.py" in " ".join(child.cmdline())
    ]


def test_cancelling_ends_the_solvers_process():
    process.shut_down()
    watch = Watch(3600, cancelled=lambda: watch.elapsed > 0.5)

    assert branch(market_split(), np.zeros(70), watch) == Outcome()
    assert children() == []


def test_the_time_limit_may_be_endless():
    program = Program()
    program.require(program.variables(0, np.ones(2)).total(), least=1)

    outcome = branch(program, np.array([3.0, 2.0]), Watch(np.inf))
    assert (outcome.values.tolist(), outcome.bound) == ([0, 1], 2)


def test_running_out_of_time_claims_nothing():
    assert branch(market_split(), np.zeros(70), Watch(0.3)) == Outcome()


def test_a_solvers_process_that_died_while_idle_is_replaced():
    process.warm_up()
    for child in children():
        child.kill()
        child.wait()
    program = Program()
    program.require(program.variables(0, [5]), least=1.5)

    assert branch(program, np.ones(1), Watch(60)).bound == 2


def test_a_solvers_process_that_is_killed_at_work_is_asked_again(monkeypatch):
    process.shut_down()
    take, taken = process._take, []

    def doomed():
        taken.append(take())
        if len(taken) == 1:
            taken[0].process.kill()
        return taken[-1]

    monkeypatch.setattr(process, "_take", doomed)
    program = Program()
    program.require(program.variables(0, [5]), least=1.5)

    assert branch(program, np.ones(1), Watch(600)).bound == 2
    assert len(taken) == 2


def test_an_error_in_a_callback_stops_the_parts_that_run_side_by_side(monkeypatch):
    monkeypatch.setattr(parallel, "HEAD_START", 0)
    monkeypatch.setattr(process, "START_UP", -1)
    watch = Watch(3600, cancelled=lambda: watch.elapsed > 0.1 and 1 / 0)

    with pytest.raises(ZeroDivisionError):
        parallel.each(
            lambda hard, own: branch(hard, np.zeros(70), own), [market_split()] * 3, watch
        )


def test_the_solvers_process_does_not_outlive_a_killed_parent():
    script = """if True:
        from tests.optimization.milp.test_engine import *
        def say():
            print(*(child.pid for child in children()), flush=True)
        branch(market_split(), np.zeros(70), Watch(3600, cancelled=say))"""
    with subprocess.Popen([sys.executable, "-c", script], stdout=subprocess.PIPE) as parent:
        child = psutil.Process(int(next(line for line in parent.stdout if line.strip())))
        parent.kill()

    wait_until(lambda: not child.is_running() or child.status() == psutil.STATUS_ZOMBIE, seconds=30)


def test_a_later_objective_cannot_undo_an_earlier_one():
    program = Program()
    x = program.variables(0, np.ones(3))
    program.require(x.total(), most=2)

    first = minimise(program, (x * np.array([-2, -1, -1])).total(), None, Watch(60))
    second = minimise(program, (x * np.array([9, 1, 2])).total(), first.values, Watch(60))

    assert (first.proven, first.bound) == (True, pytest.approx(-3))
    assert second.values.tolist() == [1, 1, 0]
