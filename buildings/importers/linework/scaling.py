"""Decide how many metres a sheet's unit is, by weighing what it shows against what it claims."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from math import isclose, log

from buildings.importers.linework.evidence import Vote
from buildings.importers.linework.notes import Claim
from buildings.importers.linework.sheet import Sheet
from buildings.importers.options import ChoiceNeeded
from buildings.importers.scale import USUAL_UNITS, unit_named
from buildings.importers.survey import Survey
from buildings.units import METRES_PER_UNIT
from buildings.wording import listing
from translation import gettext as _

#: An exact scale beats an estimate that it roughly agrees with: its support counts so many times.
CLAIMED, WHOLE_UNIT = 2.0, 1.7
#: The weight of a claim by itself, and of one that was measured on the drawing.
STATED, MEASURED = 1.3, 2.5
#: Support below which a scale is in doubt: about three door swings and the size of the rooms.
CONVINCING = 2.6
#: The share by which the estimates for two pages at one scale may differ.
SAME_SCALE = 0.15


@dataclass(frozen=True, kw_only=True)
class Scale:
    #: Metres to a unit.
    factor: float
    #: What speaks for it. Empty where the user or a survey gave it.
    reasons: tuple[str, ...] = ()
    support: float = CONVINCING
    #: It is a claim or a whole unit, not an estimate.
    exact: bool = True
    #: A claim of the file's that was not believed.
    overruled: str = ""

    @property
    def unit(self) -> str:
        units = METRES_PER_UNIT.items()
        return next((unit for unit, size in units if isclose(size, self.factor, rel_tol=1e-9)), "")


def given_scale(sheet: Sheet, survey: Survey) -> Scale | None:
    """The scale that the user or a survey gives, if any."""
    options = survey.options
    if sheet.surveyed:
        return Scale(factor=sheet.stated_scale or 1.0)
    if options.scale:
        return Scale(factor=options.scale)
    unit = METRES_PER_UNIT[unit_named(options.units, "The units option")] if options.units else None
    if not options.ratio:
        return Scale(factor=unit) if unit else None
    if paper := unit or sheet.paper_scale or sheet.stated_scale:
        return Scale(factor=options.ratio * paper)
    text = _(
        "%(name)s does not say how large it is on paper, so a ratio cannot give its scale. "
        "Give the length of one of its units or pixels instead, such as 25 mm."
    )
    raise ChoiceNeeded("scale", (), text % {"name": sheet.source})


def support(scale: float, votes: Sequence[Vote]) -> float:
    """The tails are heavy, so that one wild vote moves nothing."""
    return sum(vote.weight / (1 + (log(scale / vote.scale) / vote.spread) ** 2) for vote in votes)


def weigh(sheet: Sheet, votes: Sequence[Vote], claims: Sequence[Claim]) -> Scale | None:
    """The scale with most behind it, or None where there is no evidence at all."""
    if sheet.stated_scale:
        claims = [Claim(sheet.stated_scale, _("its header")), *claims]

    def backing(scale: float) -> list[Claim]:
        return list({c.reason: c for c in claims if isclose(c.scale, scale, rel_tol=0.06)}.values())

    def worth(scale: float) -> float:
        return sum(MEASURED if claim.measured else STATED for claim in backing(scale))

    # Of claims that agree, the header's or a note's is exact, and a measured one only nearly.
    exact = [min(backing(c.scale), key=lambda each: each.measured).scale for c in claims]
    options = [(CLAIMED * support(each, votes) + worth(each), each, True) for each in exact]
    if votes and sheet.full_size:
        units = [METRES_PER_UNIT[unit] for unit in USUAL_UNITS]
        options += [(WHOLE_UNIT * support(unit, votes), unit, True) for unit in units]
    options += [(support(vote.scale, votes), float(vote.scale), False) for vote in votes]
    if not options:
        return None
    _merit, factor, is_exact = max(options, key=lambda option: option[0])
    agreeing = [vote for vote in votes if abs(log(factor / vote.scale)) < 2 * vote.spread]
    stated = [claim for claim in claims if not claim.measured]
    return Scale(
        factor=factor,
        reasons=tuple([e.reason for e in backing(factor)] + [e.reason for e in agreeing])
        or (_("its size"),),
        support=support(factor, votes) + CLAIMED * worth(factor) * bool(agreeing or not votes),
        exact=is_exact,
        overruled=stated[0].reason if stated and not set(stated) & set(backing(factor)) else "",
    )


def shared(sheets: Sequence[Sheet], scales: Sequence[Scale | None]) -> list[Scale]:
    """Lend the surest sheet's scale to those of its kind that agree with it or show too little."""
    settled = []
    for sheet, own in zip(sheets, scales, strict=True):
        alike = [
            scale
            for other, scale in zip(sheets, scales, strict=True)
            if scale
            and (other.paper_scale, other.full_size) == (sheet.paper_scale, sheet.full_size)
        ]
        if not alike:
            raise ChoiceNeeded(
                "units",
                USUAL_UNITS,
                _("Nothing in %(name)s shows its scale. Choose the units, or give the scale.")
                % {"name": sheet.source},
            )
        best = max(alike, key=lambda scale: scale.support)
        if own is None or (own.support < CONVINCING <= best.support and not own.exact):
            own = best
        elif not own.exact and abs(log(own.factor / best.factor)) < SAME_SCALE:
            own = replace(best, overruled=own.overruled)
        settled.append(own)
    return settled


def describe(sheet: Sheet, scale: Scale) -> str:
    """Such as "mm", "1:192" or "0.0263 m to a unit"."""
    if scale.unit and sheet.full_size:
        return _("in %(unit)s") % {"unit": scale.unit}
    if sheet.paper_scale:
        return _("at 1:%(ratio).0f") % {"ratio": scale.factor / sheet.paper_scale}
    return _("at %(metres).4g m to a unit") % {"metres": scale.factor}


def explain(sheet: Sheet, scale: Scale, survey: Survey) -> str:
    """Report a scale that was guessed. Returns what is doubtful about it, if anything."""
    choices = survey.choices
    believed = not scale.reasons or scale.factor == sheet.stated_scale
    if choices.scale is None:
        choices.scale, choices.units_guessed = scale.factor, not believed
        choices.units = scale.unit if sheet.full_size else ""
    words = {
        "name": sheet.name,
        "scale": describe(sheet, scale),
        "evidence": listing(scale.reasons),
        "claim": scale.overruled,
    }
    if not believed:
        survey.guess(_("%(name)s was read %(scale)s, going by %(evidence)s.") % words)
    if scale.overruled:
        return (
            _(
                "%(name)s was read %(scale)s, against %(claim)s, which does not fit %(evidence)s. "
                "Measure a length that you know."
            )
            % words
        )
    if scale.support < CONVINCING:
        return (
            _("The scale of %(name)s rests only on %(evidence)s. Measure a length that you know.")
            % words
        )
    return ""
