import json
from argparse import ArgumentParser
from typing import Any

from django.core.management import CommandError

from optimization import Frontier, Point, frontier_to_json, point_to_json
from optimization.reasons.outcomes import why_no_points
from scheduling.exploring.study import Study
from scheduling.exploring.tables import frontier_table, points_table
from scheduling.exploring.wording import rotation_words
from scheduling.management.exploring import StudyCommand
from scheduling.management.solving import NO_PLAN
from spreadsheets import write_csv


class Command(StudyCommand):
    help = "Show the least overlap for each number of people who can be in together."

    def add_arguments(self, parser: ArgumentParser) -> None:
        super().add_arguments(parser)
        parser.add_argument(
            "--alternatives",
            type=float,
            metavar="BENEFIT",
            help="list the offices of this point and of its runners-up instead",
        )

    def answer(self, study: Study, options: dict[str, Any]) -> None:
        frontier = study.frontier(time_limit=options["time_limit"], progress=self.show_stage)
        if not frontier.complete:
            text = "Time ran out, so points may be missing. Raise --time-limit."
            self.stderr.write(text, self.style.WARNING)
        if frontier.points and options["alternatives"] is not None:
            self._alternatives(study, _point(frontier, options["alternatives"]), options)
        elif options["json"]:
            self.stdout.write(json.dumps(frontier_to_json(frontier)))
        elif options["csv"]:
            self.stdout.write(write_csv(*frontier_table(study, frontier)), ending="")
        elif frontier.points:
            self._table(study, frontier)
            rotation = study.rotation(time_limit=options["time_limit"] / 10)
            self.stdout.write(f"\n{rotation_words(rotation)}")
        if not frontier.points:
            raise CommandError(why_no_points(frontier), returncode=NO_PLAN)

    def _table(self, study: Study, frontier: Frontier) -> None:
        rows, knee = [_header(study, "Weight w", "")], frontier.knee
        for point, weights in zip(frontier.points, frontier.weights(study.unit), strict=True):
            chosen_by = " to ".join(f"{w:.6f}" for w in weights) if weights else "none"
            notes = ["knee"] * (point is knee) + ["not proven"] * (not point.proven)
            rows.append([*_figures(study, point), chosen_by, ", ".join(notes)])
        self.write_columns(rows)

    def _alternatives(self, study: Study, point: Point, options: dict[str, Any]) -> None:
        points = [point, *study.alternatives(point, time_limit=options["time_limit"])]
        if options["json"]:
            self.stdout.write(json.dumps({"points": list(map(point_to_json, points))}))
        elif options["csv"]:
            self.stdout.write(write_csv(*points_table(study, points)), ending="")
        else:
            rows = ([*_figures(study, each), ", ".join(each.offices)] for each in points)
            self.write_columns([_header(study, "Offices"), *rows])


def _point(frontier: Frontier, benefit: float) -> Point:
    most = frontier.points[-1].benefit
    if benefit <= most and (point := frontier.nearest(benefit)):
        return point
    raise CommandError(f"--alternatives: the most benefit found is {most:g}, not {benefit:g}.")


def _header(study: Study, *more: str) -> list[str]:
    return ["People", "Benefit", f"Overlap ({study.building.units})", *more]


def _figures(study: Study, point: Point) -> list[str]:
    return [str(len(point.people)), f"{point.benefit:g}", f"{point.overlap / study.unit:,.2f}"]
