"""A row of the tables of mistakes, and the cases on which they are planted."""

from dataclasses import dataclass, field, replace

BULGE, WAVE = "channel-manufactured", "channel-wave"
INCOMPRESSIBLE = "channel-manufactured-neo-hookean"
# The keys that make a study of each preset short. It still reaches half a period.
SHORT = {BULGE: {"time.end": 0.65, "time.steps": 16},
         WAVE: {"time.end": 0.65, "time.steps": 12},
         INCOMPRESSIBLE: {"time.end": 0.52, "time.steps": 16}}


@dataclass(frozen=True)
class Mistake:
    name: str
    parts: list  # The subclasses that make it; each derives directly from the part that it changes.
    fault: str | None = None  # What the diagnosis should name first; None for a stranger
    size: float | None = None  # The default of VALUE in --mistake NAME=VALUE
    factor: float | None = None  # What the finding should give as its factor,
    steps: float | None = None  # or as its lag in steps
    sizes: tuple | None = None  # The range from which a count may draw the size
    equations: tuple = ()  # Those that a stranger breaks
    synonyms: dict = field(default_factory=dict)  # Other true names, each with its factor or None
    preset: str = BULGE
    needs: dict = field(default_factory=dict)  # Keys of the case

    @property
    def option(self):
        return f"--mistake={self.name}" + ("" if self.size is None else f"={self.size}")

    @property
    def settings(self):
        """All keys to set in the preset."""
        return SHORT[self.preset] | self.needs

    def resized(self, size):
        return replace(self, size=size, factor=size if self.factor == self.size else self.factor)


def scaling(name, part, fault, factor, sizes=None, **keys):
    """A mistake whose size is the factor that the diagnosis should find."""
    return Mistake(name, [part], fault, factor, factor, sizes=sizes, **keys)


def stranger(name, part, size, *equations, **keys):
    return Mistake(name, [part], size=size, sizes=(0.8 * size, 1.25 * size), equations=equations,
                   **keys)
