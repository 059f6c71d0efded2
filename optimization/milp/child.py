"""The process in which OR-Tools runs. It answers one request after another.

HiGHS is the fastest of the bundled solvers on these models, but it cannot be interrupted, overruns
its time limit and prints on standard output. A process can be killed, and its output dropped.

The public `mathopt.solve` makes a Python object of every variable, on the way in and out. This
calls the binding beneath it, which is not public, so pyproject.toml allows only the release that
the tests have run on.
"""

import os
import sys
from multiprocessing.connection import Connection
from threading import Thread

from ortools.math_opt import rpc_pb2
from ortools.math_opt.callback_pb2 import CallbackRegistrationProto
from ortools.math_opt.core.python import solver


def serve(connection: Connection) -> None:
    while True:
        try:
            request = rpc_pb2.SolveRequest.FromString(connection.recv_bytes())
        except (EOFError, OSError):
            return
        connection.send_bytes(answer(request).SerializeToString())


def answer(request: rpc_pb2.SolveRequest) -> rpc_pb2.SolveResponse:
    try:
        result = solver.solve(
            request.model,
            request.solver_type,
            request.initializer,
            request.parameters,
            request.model_parameters,
            None,
            CallbackRegistrationProto(),
            None,
            None,
        )
    except Exception as error:  # OR-Tools does not export the class of its errors.
        return rpc_pb2.SolveResponse(status=rpc_pb2.StatusProto(message=str(error)))
    return rpc_pb2.SolveResponse(result=result)


if __name__ == "__main__":
    Thread(target=serve, args=[Connection(int(sys.argv[1]))], daemon=True).start()
    # Standard input closes when the parent ends, however it ends. No solve must outlive it.
    sys.stdin.read()
    os._exit(0)
