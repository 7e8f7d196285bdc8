"""A whole replay: plan, sail through the truth, plan again, and compare with hindsight."""

import itertools
import time
from collections.abc import Mapping
from dataclasses import replace
from typing import Any

import numpy as np

from seaway.errors import VoyageError
from seaway.forecasting.following import Progress, at_origin, continued, followed
from seaway.forecasting.forecaster import Forecaster
from seaway.forecasting.options import Forecast
from seaway.forecasting.planning import next_plan, referee_from
from seaway.geo.tracks import Track, as_track
from seaway.io.times import DAY, HOUR, format_time
from seaway.methods.registry import REFERENCE, Method, load_method
from seaway.routing.referee import Referee
from seaway.sailing.route import Plan, Route
from seaway.solver.job import Job
from seaway.solver.result import Result, failure
from seaway.solver.solve import annotated, segments_of, solve

_LONGEST = 10
"""A replay is given up after so many times the baseline's time, and so many days more."""


class _Replay:
    def __init__(self, job: Job, forecast: Forecast, method: Method) -> None:
        self._job, self._method, self._interval = job, method, forecast.replan_hours * HOUR
        self.forecaster = Forecaster(job, forecast)
        self.plans: list[tuple[float, Track]] = []
        """The hours after the departure at which each was made, and its track."""
        self.member_hours: list[float] = []
        self.held = 0
        """How often no new plan was found."""

    def _planned(self, progress: Progress, issued: float, before: Plan | None) -> Plan:
        job, stops = self._job, [progress.sailed.track[-1], *progress.via, self._job.destination]
        fields = self.forecaster.at(issued, as_track(stops))
        try:
            plan = next_plan(job, self._method, progress, referee_from(job, progress, fields))
        except VoyageError as error:
            if before is None or error.status == "method_failed":
                when = format_time(job.departure + issued)
                raise VoyageError(error.status, f"On the forecast at {when}: {error}") from None
            self.held += 1
            return before
        for member in self.forecaster.members(fields) if before is None else ():
            arrival = referee_from(job, progress, member).objective.sail(plan).arrival
            self.member_hours.append((arrival - job.departure) / HOUR)
        self.plans.append((progress.seconds / HOUR, plan.track))
        return continued(progress, plan)

    def sail(self, longest: float) -> Route:
        job, truth = self._job, self._job.referee
        water = truth.simulator.water([field.never_open() for field in job.fields])
        plan = self._planned(at_origin(job.origin, job.via), 0.0, None)
        for issued in itertools.count(self._interval, self._interval):
            if (progress := followed(truth.objective, water, plan, job.via, issued)) is None:
                break
            for field in job.fields:
                field.window.check(field.name, job.departure + issued)
            if issued > longest:
                raise VoyageError(
                    "no_route", f"The ship has not arrived after {issued / HOUR:g} h."
                )
            plan = self._planned(progress, issued, plan)
        try:
            return Referee(truth.objective, truth.constraints.with_terms(job.via, None)).judge(plan)
        except VoyageError as error:
            error.reason = f"In the true weather: {error}"
            raise

    def notes(self) -> list[str]:
        notes, hours = list(self.forecaster.notes), self.member_hours
        if self.held:
            notes.append(
                f"At {self.held} of its replans the ship found no route, and kept its plan."
            )
        if hours:
            notes.append(
                f"Plans are made on the mean of {len(hours)} members. The first plan arrives after "
                f"{min(hours):.1f} to {max(hours):.1f} h in them."
            )
        return notes


def _against_hindsight(
    job: Job, route: Route, baseline: Route | None, hindsight: Mapping[str, Any]
) -> dict[str, float | None]:
    figures = {"hindsight_hours": hindsight["hours"]}
    best = hindsight["hours"]
    if job.objective == "fuel":
        best = figures["hindsight_energy_kwh"] = hindsight["energy_kwh"]
        late = route.arrival - job.departure - (job.allowed_seconds or 0.0)
        figures["late_hours"] = max(late, 0.0) / HOUR
    if best and baseline:
        figures["regret_percent"] = 100.0 * (route.cost - best) / baseline.cost
    return figures


def replay(job: Job, forecast: Forecast, hindsight: Mapping[str, Any]) -> Result:
    """The job's weather is the truth. `hindsight` is the result of `front` in it, as a dict."""
    method = load_method(job.method, job.settings, job.objective)
    try:
        _, baseline, _ = segments_of(job, REFERENCE)
        sailing, started = _Replay(job, forecast, method), time.process_time()
    except VoyageError as error:
        return annotated(job, failure(error))
    try:
        hours = (job.allowed_seconds or 0.0) / HOUR or (baseline.hours if baseline else 0.0)
        route = sailing.sail(_LONGEST * (hours * HOUR + DAY))
        figures = _against_hindsight(job, route, baseline, hindsight)
        figures["replans"] = len(sailing.plans) + sailing.held - 1
        if sailing.member_hours:
            figures["arrival_spread_hours"] = float(np.std(sailing.member_hours, ddof=1))
        result = Result(_route=route, _figures=figures, _plans=sailing.plans)
    except VoyageError as error:
        result = failure(error)
    seconds = time.process_time() - started
    result = replace(result, _baseline=baseline, compute_seconds=seconds, notes=sailing.notes())
    result = annotated(job, result)
    return replace(result, synthetic=result.synthetic or sailing.forecaster.is_synthetic)


def replay_with_hindsight(job: Job, forecast: Forecast) -> Result:
    hindsight = solve(replace(job, method=REFERENCE, settings={}))
    if hindsight.status != "ok":
        return hindsight
    return replace(replay(job, forecast, hindsight.to_dict()), _best=hindsight._route)
