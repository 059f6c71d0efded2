"""The countries and regions whose public holidays are known."""

import re
from functools import cache


@cache
def holiday_regions() -> dict[str, str]:
    """Names by code, such as "DE" and "DE-SN", in the order of their names."""
    import holidays
    from holidays.registry import COUNTRIES

    regions = {}
    for class_name, code, *_aliases in COUNTRIES.values():
        country = re.sub(r"(?<=[a-z])(?=[A-Z])", " ", class_name)
        regions[code] = country
        calendar = getattr(holidays, class_name).get_entity()
        names = calendar.get_subdivision_aliases()
        for part in calendar.subdivisions:
            regions[f"{code}-{part}"] = f"{country}: {max([part, *names.get(part, ())], key=len)}"
    return dict(sorted(regions.items(), key=lambda region: region[1].split(": ")))
