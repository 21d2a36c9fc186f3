"""What the readers of running text share while they work through it."""

from dataclasses import dataclass, field
from datetime import date
from decimal import Decimal
from fractions import Fraction

from caparse.model.action import ExchangeRate, Method
from caparse.model.base import Money, plain
from caparse.model.events import CashBasis, Component
from caparse.parse.mentions import Mentions
from caparse.parse.reading import Reading
from caparse.parse.sentences import Sentence
from caparse.parse.statements import FINAL, Statement, Statements
from caparse.parse.terms import Term


@dataclass(frozen=True, eq=False)
class Ratio:
    """Shares received for shares held. 10:17 and 1:1.7 are the same ratio."""

    held: Decimal
    received: Decimal
    components: tuple[Component, ...] = ()

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Ratio) and self._proportion() == other._proportion()

    def __hash__(self) -> int:
        return hash(self._proportion())

    def __str__(self) -> str:
        return f"{plain(self.received)} for {plain(self.held)}"

    def turned(self) -> "Ratio":
        return Ratio(self.received, self.held)

    def _proportion(self) -> Fraction:
        return Fraction(self.received) / Fraction(self.held)


@dataclass
class Prose:
    reading: Reading
    mentions: Mentions
    company: str | None
    amounts: Statements[Money] = field(init=False)
    """By event and field, as in `rights_issue.subscription_price`."""
    ratios: Statements[Ratio] = field(init=False)
    """By event, where words give the direction."""
    bare_ratios: Statements[Ratio] = field(init=False)
    """By event, for a:b alone, with a as `held`."""
    dates: Statements[date] = field(init=False)
    methods: Statements[Method] = field(init=False)
    names: Statements[str] = field(init=False)
    """ISINs and company names, by field."""
    paid_per: dict[str, CashBasis] = field(default_factory=dict)
    exchange_rate: ExchangeRate | None = None
    basket: list[Component] = field(default_factory=list)
    standard_sizes: list[tuple[Decimal, Term]] = field(default_factory=list)
    conditions: list[Sentence] = field(default_factory=list)
    not_adjusted: dict[str, Term] = field(default_factory=dict)
    unchanged: list[Term] = field(default_factory=list)
    """Where the text says that strikes, sizes or the contracts as a whole stay as they are."""

    denied_methods: dict[Method, Statement[Method]] = field(default_factory=dict)
    conditional_methods: list[Sentence] = field(default_factory=list)

    @property
    def is_withdrawn(self) -> bool:
        return any(statement.force == FINAL for statement in self.methods.all("method"))

    def __post_init__(self) -> None:
        self.amounts, self.ratios, self.bare_ratios = (Statements(self.reading) for _ in range(3))
        self.dates, self.methods, self.names = (Statements(self.reading) for _ in range(3))
