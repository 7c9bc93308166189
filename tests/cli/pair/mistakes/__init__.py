"""Mistakes for the pair. Each is a subclass of one of its parts, with its magnitude in `size`.

`table` lists those that the diagnosis can name, and `strangers` and `held_out` those that it
cannot. None of these modules needs fsi_analytic, so tests and scripts may import them.
"""

from .held_out import HELD_OUT
from .strangers import STRANGERS
from .table import NAMED

MISTAKES = {mistake.name: mistake for mistake in NAMED + STRANGERS + HELD_OUT}


def planted_in(part, options):
    """The class `part`, with the mistake that one of the options NAME[=VALUE] puts into it."""
    planted = []
    for option in options:
        name, _, value = option.partition("=")
        if name not in MISTAKES:
            raise SystemExit(f"There is no mistake {name}; see pair/mistakes/table.py.")
        size = float(value) if value else MISTAKES[name].size
        planted += [type(wrong.__name__, (wrong, part), {"size": size})
                    for wrong in MISTAKES[name].parts if issubclass(part, wrong.__base__)]
    if len(planted) > 1:
        raise SystemExit(f"{part.__name__} can carry only one mistake at a time.")
    return planted[0] if planted else part
