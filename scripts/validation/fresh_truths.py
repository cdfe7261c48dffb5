"""Cultures with a known truth, from a simulator that shares no code with predprey's.

Each follows the Hassell-Varley model, with whatever its kind adds. `compare` knows six of those
additions, one at a time. It knows nothing of evolving prey, of the prey's food, or of juveniles.
"""

import itertools
import math
from typing import NamedTuple

import numpy as np

PLAIN = "none"
KNOWN = "lag", "slow_response", "inedible", "crowding", "sigmoid", "season"
PAIRS = "lag+inedible", "crowding+season"
UNKNOWN = "evolving", "food", "juveniles"
# The parameters that mean something else under each addition, so that no truth can be named.
REDEFINED = {
    "inedible": {"K"},
    "crowding": {"mu"},
    "sigmoid": {"a"},
    "evolving": {"r", "a"},
    "food": {"r"},
    "juveniles": {"e"},
}
DAMPINGS = {"weak": (0.03, 0.2), "strong": (0.3, 0.8)}  # -Re / Im of the plain model's eigenvalue
STEPS_PER_CYCLE = 600
MOST_FALL = 1000  # from its start: nobody would fit a culture that crashed
FORECAST_CYCLES = 0.5


class Design(NamedTuple):
    kind: str
    m: float  # NaN for one that is drawn between the rivals
    samples: int
    damping: str


def _designs() -> list[Design]:
    """Over a quarter are exactly one of the rivals, since the power is measured on those."""
    plain = itertools.product([PLAIN], (0.0, 1.0), (40, 40, 20), [*DAMPINGS] * 2)
    places = itertools.product((0.0, math.nan, 1.0), (20, 40))
    others = [
        Design(kind, m, samples, "strong" if (turn + number) % 3 == 0 else "weak")
        for turn, (m, samples) in enumerate(places)
        for number, kind in enumerate((*KNOWN, *PAIRS, *UNKNOWN))
    ]
    designs = [*map(Design._make, plain), *others]
    return [designs[i] for i in np.random.default_rng(0).permutation(len(designs))]


DESIGNS = _designs()


class Culture(NamedTuple):
    design: Design
    truth: dict[str, float]  # the parameters, with the strengths of what was added
    times: np.ndarray
    counts: np.ndarray
    later_time: float
    later: np.ndarray  # the true abundances then, as they would be counted

    @property
    def comparable(self) -> dict[str, float]:
        """The parameters that mean what they do in the plain model."""
        redefined = set().union(*(REDEFINED.get(x, ()) for x in self.design.kind.split("+")))
        return {x: self.truth[x] for x in ("r", "K", "a", "h", "e", "mu") if x not in redefined}

    def eaten(self, counted_prey: np.ndarray, predators: np.ndarray) -> np.ndarray:
        """The true functional response. Evolving prey have none that holds throughout."""
        p = self.truth
        prey = np.maximum(counted_prey - p.get("inedible", 0), 1e-12)
        met = prey**2 / (prey + p.get("scarce", 0))
        eaten = p["a"] * met / (predators ** p["m"] + p["a"] * p["h"] * met)
        return eaten * math.nan if self.design.kind == "evolving" else eaten


def _plain_truth(m: float, damping: str, rng: np.random.Generator) -> dict[str, float]:
    """Drawn by the equilibrium and the saturation there, until the damping is as wanted."""
    low, high = DAMPINGS[damping]
    while True:
        r, mu = np.exp(rng.uniform(np.log([0.5, 0.2]), np.log([2.5, 2.0])))
        share, saturation, e = rng.uniform([0.05, 0.15, 0.2], [0.4, 0.8, 0.6])
        capacity = 10 ** rng.uniform(2.5, 3.5)
        prey, eaten = share * capacity, mu / e
        predators = r * prey * (1 - share) / eaten
        # The Jacobian in logs, from the response's elasticities in each species.
        in_prey, in_predators, loss = 1 - saturation, -m * (1 - saturation), r * (1 - share)
        jacobian = [
            [-r * share + loss * (1 - in_prey), -loss * (1 + in_predators)],
            [mu * in_prey, mu * in_predators],
        ]
        root = np.linalg.eigvals(jacobian)[0]
        if root.imag and low <= -root.real / abs(root.imag) <= high:
            return {
                **{"r": r, "K": capacity, "h": saturation / eaten, "m": m, "e": e, "mu": mu},
                "a": eaten * predators**m / (prey * (1 - saturation)),
                **{"prey": prey, "predators": predators, "cycle": 2 * math.pi / abs(root.imag)},
            }


def _strengths(kind: str, p: dict[str, float], rng: np.random.Generator) -> dict[str, float]:
    size = rng.uniform(0.5, 1.5)
    by_addition = {
        PLAIN: {},
        "lag": {"tau": 0.07 * size * p["cycle"]},
        "slow_response": {"late": 0.07 * size * p["cycle"]},
        "inedible": {"inedible": 0.25 * size * p["prey"]},
        "crowding": {"crowding": 0.25 * size * p["mu"] / p["predators"]},
        "sigmoid": {"scarce": 0.5 * size * p["prey"]},
        # A sine of any phase, which is not quite the shape that `compare` tries.
        "season": {"swing": 0.15 * size, "phase": rng.uniform(0, 2 * math.pi)},
        "evolving": {"variance": 0.05 * size},
        "food": {"renewal": 2 * p["r"] / size},
        "juveniles": {"maturation": 0.08 * size * p["cycle"]},
    }
    return {name: x for addition in kind.split("+") for name, x in by_addition[addition].items()}


def _path(
    p: dict[str, float], span: float, end: float, start: np.ndarray, rng: np.random.Generator
) -> np.ndarray:
    """The counted prey and the predators at each step, by Euler's scheme on their logs.

    The prey's `exposure` evolves up the slope of their fitness: exposed prey are eaten more, and
    grow faster. Their `food` is used up and renewed, in place of a fixed carrying capacity.
    """
    step = p["cycle"] / STEPS_PER_CYCLE
    shocks = p["process_noise"] * math.sqrt(step) * rng.standard_normal((round(end / step) + 1, 2))
    prey, predators = start
    exposure, food, juveniles = 0.0, 1 - prey / p["K"], math.nan
    births, each, path = list[float](), list[float](), []
    for number, shock in enumerate(shocks):
        path.append((prey + p.get("inedible", 0), predators))
        met = p["a"] * math.exp(exposure) * prey**2 / (prey + p.get("scarce", 0))
        hindered = predators ** p["m"]
        eaten = met / (hindered + p["h"] * met)
        births.append(p["e"] * eaten * predators)
        each.append(p["e"] * eaten)
        born = births[max(number - round(p.get("tau", 0) / step), 0)]
        if "late" in p:
            born = each[max(number - round(p["late"] / step), 0)] * predators
        if "maturation" in p:
            juveniles = births[0] * p["maturation"] if number == 0 else juveniles
            born = juveniles / p["maturation"]
            juveniles += step * (births[-1] - born)
        room = food if "renewal" in p else 1 - prey / p["K"]
        angle = 1.5 * math.pi * min(number * step / span, 1) + p.get("phase", 0)
        growth = p["r"] * room * math.exp(p.get("swing", 0) * math.sin(angle))
        growth += p["r"] * (1 - p["prey"] / p["K"]) * (1 - math.exp(-exposure))
        loss = eaten * predators / prey
        slope = p["r"] * (1 - p["prey"] / p["K"]) * math.exp(-exposure) - loss
        exposure += step * p.get("variance", 0) * slope
        food += step * p.get("renewal", 0) * (1 - prey / p["K"] - food)
        deaths = p["mu"] + p.get("crowding", 0) * predators
        prey *= math.exp(max(step * (growth - loss) + shock[0], -5))
        predators *= math.exp(min(step * (born / predators - deaths) + shock[1], 5))
        if min(prey / start[0], predators / start[1]) < 1 / MOST_FALL:
            return np.empty((0, 2))
    return np.array(path)


def culture(number: int) -> Culture:
    """The culture with this number. The designs take turns."""
    design, rng = DESIGNS[number % len(DESIGNS)], np.random.default_rng([number, 42])
    while True:
        m = rng.uniform(0.25, 0.75) if math.isnan(design.m) else design.m
        truth = _plain_truth(m, design.damping, rng)
        truth |= _strengths(design.kind, truth, rng)
        truth |= {"process_noise": rng.uniform(0.1, 0.25) / math.sqrt(truth["cycle"])}
        cv, span = rng.uniform(0.07, 0.15), rng.uniform(2, 3) * truth["cycle"]
        end = span + FORECAST_CYCLES * truth["cycle"]
        # Cultures are started from a few of each.
        start = np.array([truth["prey"], truth["predators"]]) / rng.uniform([1, 2], [4, 8])
        if len(path := _path(truth, span, end, start, rng)):
            break
    steps = np.linspace(0, span / truth["cycle"] * STEPS_PER_CYCLE, design.samples).round()
    errors = math.sqrt(math.log1p(cv**2)) * rng.standard_normal((design.samples, 2))
    times = steps * truth["cycle"] / STEPS_PER_CYCLE
    return Culture(design, truth, times, path[steps.astype(int)] * np.exp(errors), end, path[-1])
