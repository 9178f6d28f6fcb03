"""The days of a year that have a name: public holidays, and those that shoppers mark anyway."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence
from datetime import date, timedelta
from functools import lru_cache
from typing import NamedTuple

from dateutil.easter import EASTER_ORTHODOX, easter  # type: ignore[import-untyped]

from forecasting.i18n import tr_later


class Feast(NamedTuple):
    """A holiday that moves a whole shop's sales."""

    spellings: str  # a pattern for its names in the `holidays` package
    build_up_days: int


CHRISTMAS, EASTER, NEW_YEAR = tr_later("Christmas"), tr_later("Easter"), tr_later("New Year")
FEASTS: Mapping[str, Feast] = {
    CHRISTMAS: Feast(r"((Orthodox|Catholic|Coptic) )?Christmas( Day)?( \(by .*| and .*)?", 14),
    EASTER: Feast(r"(\w+ )?Easter Sunday.*", 7),
    NEW_YEAR: Feast("", 14),  # where it comes before Christmas, and is the bigger of the two
    tr_later("Thanksgiving"): Feast("Thanksgiving Day", 7),
    tr_later("Lunar New Year"): Feast(r"(Lunar|Chinese|Korean) (New Year('s Day| \(Spr.*)?|Spring .*)", 14),
    tr_later("Eid al-Fitr"): Feast("Eid al-Fitr( Holiday)?", 30),  # Ramadan
    tr_later("Eid al-Adha"): Feast("Eid al-Adha( Holiday)?", 7),
    tr_later("Diwali"): Feast("Diwali|Deepavali|Gai Tihar", 14),
    tr_later("Passover"): Feast("Pesach", 14),
}
VALENTINES, MOTHERS_DAY, HALLOWEEN = "Valentine's Day", "Mother's Day", "Halloween"
BLACK_FRIDAY, WOMENS_DAY = "Black Friday", "Women's Day"
SHOPPING_DAYS = (VALENTINES, MOTHERS_DAY, WOMENS_DAY, HALLOWEEN, BLACK_FRIDAY)

_ORTHODOX = ("BG", "BY", "CY", "EG", "ET", "GE", "GR", "KZ", "MD", "ME", "MK", "RO", "RS", "RU", "UA")
_KEEP_WOMENS_DAY = ("AM", "AZ", "BG", "BY", "GE", "IT", "KZ", "MD", "PL", "RO", "RS", "RU", "UA", "UZ", "VN")
_EASTERTIDE = "Easter|Good Friday|Pentecost|Whit "  # holidays which show that Easter is kept
_FRIDAY, _SUNDAY = 4, 6
_REGIONS_ASKED = 7


@lru_cache(maxsize=128)
def named_days(country: str, region: str, year: int) -> dict[date, str]:
    """A feast has its name in FEASTS, whatever the country calls it."""
    official, days_off = _official(country, region, year) if country else ({}, {})
    named = days_off | _shopping_days(country, year) | official
    named |= {day: name for day, name in _shopping_days(country, year).items() if named[day] not in FEASTS}
    sunday = easter(year, EASTER_ORTHODOX) if country in _ORTHODOX else easter(year)
    if not country or country in _ORTHODOX or any(re.search(_EASTERTIDE, name) for name in official.values()):
        named[sunday] = EASTER  # being a Sunday, it is often no public holiday
    if not country:
        named[date(year, 12, 25)] = CHRISTMAS
    late_christmas = named.get(date(year, 1, 7)) == CHRISTMAS and named.get(date(year, 12, 25)) != CHRISTMAS
    named[date(year, 1, 1)] = NEW_YEAR if late_christmas else "New Year's Day"
    return named


def _official(country: str, region: str, year: int) -> tuple[dict[date, str], dict[date, str]]:
    """The holidays, and the days off that stand in for some. With no region, those that most regions keep."""
    import holidays

    known = holidays.country_holidays(country)

    def listed(kinds: Sequence[str], region: str, observed: bool) -> dict[date, str]:
        found = holidays.country_holidays(
            country, region or None, year, observed=observed, language="en_US", categories=list(kinds)
        )
        return {day: _plain_name(found.get_list(day)) for day in found}

    kinds = [kind for kind in ("public", "unofficial") if kind in known.supported_categories]
    official = listed(kinds, region, False)
    if not official and "workday" in known.supported_categories:  # as under martial law
        official = listed(["workday"], region, False)
    if not region and known.subdivisions:
        asked = known.subdivisions[:: -(-len(known.subdivisions) // _REGIONS_ASKED)]
        votes = Counter(pair for each in asked for pair in listed(["public"], each, False).items())
        official = {day: name for (day, name), count in votes.items() if 2 * count > len(asked)} | official
    return official, listed(kinds, region, True)


def _plain_name(names: list[str]) -> str:
    names = [re.sub(r" \(estimated\)| \(substituted from .*\)", "", name) for name in names]
    feasts = (feast for feast in FEASTS for name in names if re.fullmatch(FEASTS[feast].spellings, name))
    return next(feasts, names[0])


def _shopping_days(country: str, year: int) -> dict[date, str]:
    days = {
        date(year, 2, 14): VALENTINES,
        _mothers_day(country, year): MOTHERS_DAY,
        date(year, 10, 31): HALLOWEEN,
        _first(_FRIDAY, date(year, 11, 23)): BLACK_FRIDAY,
        date(year, 12, 24): "Christmas Eve",
        date(year, 12, 31): "New Year's Eve",
    }
    return days | ({date(year, 3, 8): WOMENS_DAY} if country in _KEEP_WOMENS_DAY else {})


def _mothers_day(country: str, year: int) -> date:
    last_in_may = _first(_SUNDAY, date(year, 5, 25))
    on_pentecost = last_in_may == easter(year) + timedelta(weeks=7)
    by_countries = {
        ("GB", "IE", "NG"): easter(year) - timedelta(weeks=3),
        ("ES", "HU", "LT", "PT", "RO"): _first(_SUNDAY, date(year, 5, 1)),
        ("DZ", "MA", "SE", "TN"): last_in_may,
        ("FR",): last_in_may + timedelta(weeks=on_pentecost),
        ("AE", "BH", "EG", "JO", "KW", "LB", "OM", "QA", "SA"): date(year, 3, 21),
        ("GT", "MX", "SV"): date(year, 5, 10),
        ("AR",): _first(_SUNDAY, date(year, 10, 15)),
        ("ID",): date(year, 12, 22),
        ("KR",): date(year, 5, 8),
        ("NO",): _first(_SUNDAY, date(year, 2, 8)),
        ("PL",): date(year, 5, 26),
        ("RU",): _first(_SUNDAY, date(year, 11, 24)),
        ("TH",): date(year, 8, 12),
    }
    usual = _first(_SUNDAY, date(year, 5, 8))
    return next((day for countries, day in by_countries.items() if country in countries), usual)


def _first(weekday: int, since: date) -> date:
    return since + timedelta(days=(weekday - since.weekday()) % 7)
