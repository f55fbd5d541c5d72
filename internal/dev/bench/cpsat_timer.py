#!/usr/bin/env python3
"""Runs a script that solves one CP-SAT model, and notes when the solver found its last sequence.

    cpsat_timer.py SCRIPT ARGUMENT...

Prints that value and the solver's own seconds up to it, or nothing if it found none.
"""
import contextlib
import io
import runpy
import sys

from ortools.sat.python import cp_model


class Timer(cp_model.CpSolverSolutionCallback):
    """Keeps the value and the time of the first sequence that was as good as any."""

    best: tuple[float, float] | None = None

    def on_solution_callback(self) -> None:
        if self.best is None or self.ObjectiveValue() < self.best[0]:
            self.best = self.ObjectiveValue(), self.WallTime()


def main() -> None:
    timer, solve = Timer(), cp_model.CpSolver.Solve

    def timed(solver: cp_model.CpSolver, model: cp_model.CpModel) -> object:
        return solve(solver, model, timer)

    setattr(cp_model.CpSolver, "Solve", timed)
    del sys.argv[0]
    with contextlib.redirect_stdout(io.StringIO()):
        runpy.run_path(sys.argv[0], run_name="__main__")
    print(*timer.best or ())


if __name__ == "__main__":
    main()
