"""Which of the columns, or of the labels in a long table, is which species."""

from collections.abc import Iterator, Sequence
from itertools import combinations
from typing import NamedTuple

from predprey.reading.choices import Change, Choices, Unclear
from predprey.reading.column import Column, listing, pick, reference
from predprey.reading.context import Context
from predprey.reading.count_columns import CountEvidence
from predprey.reading.decide import Candidate, by_promise, decide, objections
from predprey.reading.names import plain_name
from predprey.reading.vocabulary import PAIRS, ROLE, ROLES, ROW_NUMBER, RUN, TIME, TROPHIC_LEVELS
from predprey.series.remarks import Remark

_CURE = "--prey and --predator set the roles."
MOST_PROPOSED = 6  # columns, whose combinations are tried


class Roles(NamedTuple):
    columns: dict[str, Column]
    is_by_order: bool = False  # whether only their order in the file gave the roles
    is_plain: bool = True  # with no further numbers in the table, so that the order says much
    remark: Remark | None = None


def proposals(
    ranked: list[Column], options: Sequence[Column], told: dict[str, Column], species: int
) -> Iterator[Change]:
    """Ways to fill the roles that no flag has. `species` is 0 if the models are not known."""
    free = [x for x in ranked if x not in told.values()][:MOST_PROPOSED]
    if species not in (0, 2):
        for chosen in combinations(free, species):
            in_order = sorted(chosen, key=options.index)
            names = [reference(x, options) for x in in_order]
            yield {"species": names, "prey": None, "predator": None}
        return
    vacant = [role for role in ROLES if role not in told]
    places = sorted(combinations(range(len(free)), len(vacant)), key=sum)
    for chosen in (tuple(free[i] for i in own) for own in places):
        for order in dict.fromkeys([chosen, chosen[::-1]]):
            roles = dict(zip(vacant, order, strict=True))
            if len(vacant) == 1 or not roles["prey"].has(ROLES["predator"]):
                yield {role: reference(x, options) for role, x in roles.items()}
    if len(free) == 1 and not told:
        yield {"prey": reference(free[0], options)}


def _told(options: list[Column], choices: Choices, species: Sequence[str]) -> dict[str, Column]:
    """By the user's flags, or by the models' own names for their species."""
    wanted = choices.species or []
    if not wanted and len(species) > 2 and {*species} <= {x.name for x in options}:
        wanted = species
    elif not (wanted or choices.prey or choices.predator) and len(species) > 2:
        present = [name for name in species if name in [x.name for x in options]]
        others = (x for x in options if x.name not in species and x.holds_values)
        # The other species are hidden, unless a further column might be one of them.
        wanted = present if len(present) > 1 and all(x.names_run for x in others) else []
    if wanted:
        chosen = [pick(name, options, "species") for name in wanted]
        roles = list(ROLES) if len(chosen) == 2 else [column.name for column in chosen]
    else:
        flags = {role: name for role in ROLES if (name := getattr(choices, role))}
        roles, chosen = [*flags], [pick(name, options, role) for role, name in flags.items()]
    if len(set(chosen)) < len(chosen) or len(set(roles)) < len(roles):
        raise ValueError("two species have one column, or one name. Give each its own.")
    return dict(zip(roles, chosen, strict=True))


def _by_names(pair: list[Column], species: Sequence[str]) -> list[Column]:
    """The prey and then the predator, if their names say which is which. Else none."""
    first, second = (x.trophic_level for x in pair)
    if first is not None and second is not None and first != second:
        return pair if first < second else pair[::-1]
    for ordered in pair, pair[::-1]:
        names = tuple(plain_name(x.name) for x in ordered)
        if names in PAIRS or names == tuple(name.casefold() for name in species):
            return ordered
    return []


def _in_order(pair: list[Column], others: list[Candidate], species: Sequence[str]) -> Roles:
    """Of two species that no name calls prey or predator."""
    if ordered := _by_names(pair, species):
        remark = Remark(f"The species got their roles by their names. {_CURE}")
        return Roles(dict(zip(ROLES, ordered, strict=True)), remark=remark)
    further = [x for x in others if x.column.holds_values and len(x.column.labels) > 1]
    is_plain = all(x.column in pair or x.column.has(RUN | ROW_NUMBER | TIME) for x in further)
    # A top predator that stands first, or an alga that stands second, speaks against the order.
    is_denied = pair[0].trophic_level == len(TROPHIC_LEVELS) - 1 or pair[1].trophic_level == 0
    remark = Remark(f"{pair[0].name!r} is the prey, since it comes first and peaks first. {_CURE}")
    return Roles(dict(zip(ROLES, pair, strict=True)), True, is_plain and not is_denied, remark)


def _may_hold_counts(column: Column) -> bool:
    """Also as 10.2k or 30 ind."""
    return column.holds_values or (column.is_varied and all(x[0].isdigit() for x in column.labels))


def _lacks_species(spare: list[Candidate], taken: list[Column], has_named: bool) -> bool:
    """Whether it is plain that the file has one species only. A column that is out by its values
    alone could be a rare predator's."""
    others = [x for x in spare if x.column not in taken and _may_hold_counts(x.column)]
    if has_named:
        return all(x.against for x in others)
    return bool(taken) and all(x.is_out_by_name for x in others)


def assign_roles(evidence: CountEvidence, context: Context) -> Roles:
    options, choices, species = [*evidence.candidates], context.choices, context.species
    roles = _told(options, choices, species)
    is_by_name = len(species) > 2 and {x.name for x in roles.values()} & {*species}
    if choices.species or len(roles) > 2 or (len(roles) == 2 and is_by_name):
        return Roles(roles)
    by_role = {role: evidence.for_role(role) for role in ROLES}
    if any(x.has(ROLE - ROLES[role]) for role, x in roles.items()):  # the user swaps them
        by_role = dict(zip(ROLES, reversed(by_role.values()), strict=True))
    everything = [*by_role["prey"], *by_role["predator"]]

    def unclear(question: str, known: dict[str, Column]) -> Unclear:
        ranked = [x for x in dict.fromkeys(by_promise(everything)) if x not in known.values()]
        doubted = [x for x in everything if x.support or x.column.holds_values]
        among = f" The candidates are {listing(ranked)}." if ranked else ""
        message = question + among + objections(doubted)
        return Unclear(message, proposals(ranked, options, known, len(species)))

    if len(species) > 2:
        wanted = f"the models have the species {', '.join(species)}, in that order."
        if len(counted := [x for x in options if x.holds_values]) < len(species):
            raise ValueError(
                f"{wanted} The file has only {listing(counted)}. Say what each column measures in "
                f"the model file, as in `observe: {{prey: {species[0]}, "
                f"predator: {' + '.join(species[1:])}}}`."
            )
        raise unclear(wanted, {})
    is_settled = True
    for role in [role for role in ROLES if role not in roles]:
        candidates = [x for x in by_role[role] if x.column not in roles.values()]
        if any(x.support for x in candidates):
            roles |= dict(zip([role], decide(candidates), strict=False))
            is_settled = is_settled and role in roles
    vacant = [role for role in ROLES if role not in roles]
    spare = [x for x in evidence.unnamed() if x.column not in roles.values()]
    best = decide(spare, len(vacant)) if vacant else []
    if not is_settled or (len(best) < len(vacant) and not _lacks_species(spare, best, bool(roles))):
        raise unclear(f"it is not clear what is the {' and what the '.join(vacant)}.", roles)
    if len(species) == 1 < len(roles) + len(best):
        raise unclear("the models have one species.", {})
    if len(best) == 2:
        return _in_order(best, spare, species)
    roles |= dict(zip(vacant, best, strict=False))
    return Roles({role: roles[role] for role in ROLES if role in roles})
