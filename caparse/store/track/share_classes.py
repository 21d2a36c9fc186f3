"""Sorting what an action's documents state by share class, so that each class is merged on its own."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field, replace
from datetime import date

from caparse.model.action import ShareClass
from caparse.store.join.evidence import result_codes
from caparse.store.join.values import same_value
from caparse.store.track.statement import Statement


@dataclass(eq=False)
class ClassStatements:
    """One share class, and what each document states on it."""

    claims: list[tuple[Statement, ShareClass]] = field(default_factory=list)
    is_listed: bool = False
    """A document lists it as one of several classes."""

    @property
    def name(self) -> str | None:
        """The class's name, from the first document that gives one."""
        return next((each.name for _, each in self.claims if each.name), None)

    @property
    def isin(self) -> str | None:
        """The class's ISIN, from the first document that gives one."""
        return next((each.isin for _, each in self.claims if each.isin), None)

    @property
    def products(self) -> tuple[str, ...]:
        """Every product that a document gives to the class."""
        codes = (code for _, each in self.claims for code in (*each.products, *result_codes(each.result)))
        return tuple(sorted(set(codes)))

    def figures(self, name: str) -> list[object]:
        """The values that its results give for `closing_price` or `r_factor`."""
        return [value for _, each in self.claims if (value := getattr(each.result, name, None))]


def by_share_class(statements: Sequence[Statement]) -> list[ClassStatements]:
    """The classes that the documents tell apart, or nothing if they speak of the shares as one.

    Rows that cannot be given to any class come last, as a class without a name.
    """
    pools = _pooled(
        sorted(statements, key=lambda s: (not s.action.share_classes, s.dated or date.max, s.key))
    )
    classes: list[ClassStatements] = []
    unplaced = []
    for pool in sorted(pools, key=lambda pool: (not pool.is_listed, pool.name is None)):
        has_figures = pool.products and (pool.figures("closing_price") or pool.figures("r_factor"))
        if pool.is_listed or pool.name or (has_figures and not _with_its_figures(pool, classes)):
            classes.append(pool)
        else:
            unplaced.append(pool)
    most = max((len(s.action.isins) for s in statements if s.is_circular and s.action.isins), default=None)
    if not any(each.is_listed for each in classes) and not 1 < len(classes) <= (most or len(classes)):
        return []
    rest = ClassStatements()
    for pool in unplaced:
        fitting = _with_its_figures(pool, classes)
        # A figure that fits no class and names no product shows as a disagreement with the first.
        home = fitting[0] if len(fitting) == 1 else rest if pool.products else (fitting or classes)[0]
        home.claims += pool.claims
    return [*classes, rest] if rest.claims else classes


def narrowed(
    statements: Sequence[Statement], share_class: ClassStatements, classes: Sequence[ClassStatements]
) -> list[Statement]:
    """The statements with only this class's terms and result, and those that hold for all classes."""
    own = dict(reversed(share_class.claims))
    placed = {statement for each in classes for statement, _ in each.claims}

    def narrow(statement: Statement) -> Statement:
        action, claim = statement.action, own.get(statement)
        has_common_terms = not action.share_class and not any(each.events for each in action.share_classes)
        events = (claim.events or action.events) if claim else action.events if has_common_terms else ()
        update = {"events": events, "result": claim and claim.result, "share_classes": ()}
        if not claim and action.share_class:
            update["r_factor"] = None
        return replace(statement, action=action.model_copy(update=update))

    return [narrow(statement) if statement in placed else statement for statement in statements]


def _claims(statement: Statement) -> Iterator[ShareClass]:
    action = statement.action
    if action.share_classes:
        yield from action.share_classes
    elif action.share_class:
        yield ShareClass(
            name=action.share_class,
            isin=action.isins[0] if len(action.isins) == 1 else None,
            products=tuple(product.code for product in action.products),
            result=action.result,
        )
    elif action.result:
        yield ShareClass(result=action.result)


def _pooled(statements: Sequence[Statement]) -> list[ClassStatements]:
    """Claims that share a name, an ISIN or a product are on one class."""
    pools: list[ClassStatements] = []
    for statement in statements:
        for position, claim in enumerate(_claims(statement)):
            new = ClassStatements([(statement, claim)], is_listed=bool(statement.action.share_classes))
            free = [pool for pool in pools if all(other is not statement for other, _ in pool.claims)]
            fitting = [pool for pool in free if _are_one_class(pool, new)]
            if new.is_listed and not (fitting or claim.name or claim.isin or new.products):
                fitting = [pool for pool in pools[position : position + 1] if pool in free]
            if not fitting:
                pools.append(new)
                continue
            first, *others = fitting
            for pool in (new, *(other for other in others if not _are_two_classes(first, other))):
                first.claims += pool.claims
                first.is_listed |= pool.is_listed
                pools = [each for each in pools if each is not pool]
    return pools


def _are_two_classes(a: ClassStatements, b: ClassStatements) -> bool:
    return (a.is_listed and b.is_listed) or bool(a.name and b.name and a.name != b.name)


def _are_one_class(a: ClassStatements, b: ClassStatements) -> bool:
    if a.isin and b.isin:
        return a.isin == b.isin
    if a.name and b.name:
        return a.name == b.name
    return not set(a.products).isdisjoint(b.products)


def _with_its_figures(pool: ClassStatements, classes: Sequence[ClassStatements]) -> list[ClassStatements]:
    """The classes that have the pool's close or, where a close is lacking, its R-factor."""

    def fits(other: ClassStatements) -> bool:
        for name in ("closing_price", "r_factor"):
            if (ours := pool.figures(name)) and (theirs := other.figures(name)):
                return any(same_value(one, another) for one in ours for another in theirs)
        return False

    # A class without any figure may be this one, so nothing sets the pool apart from it.
    without_figures = [
        each for each in classes if not (each.figures("closing_price") or each.figures("r_factor"))
    ]
    return list(filter(fits, classes)) or (without_figures if len(classes) == 1 else [])
