"""The engine's refusals. A message names an input by its keyword, in backticks."""


class AdjustmentError(ValueError):
    """The adjustment is refused. The message says why, and names the keyword that supplies what lacks."""


class MissingInputError(AdjustmentError):
    """The adjustment needs an input that was not given; `keyword` names it."""

    def __init__(self, keyword: str, message: str) -> None:
        super().__init__(keyword, message)
        self.keyword = keyword

    def __str__(self) -> str:
        return str(self.args[1])


class UnclearPriceError(AdjustmentError):
    """A price whose unit is open to doubt: wrong for LEPO sizes even where a published R governs."""


class FieldError(AdjustmentError):
    """One value of one series is at fault; whoever knows the row adds its place."""

    def __init__(self, field: str, problem: str) -> None:
        super().__init__(field, problem)
        self.field = field
        self.problem = problem

    def __str__(self) -> str:
        return f"{self.field}: {self.problem}"
