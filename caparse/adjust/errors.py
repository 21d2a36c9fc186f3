"""The engine's refusals."""


class AdjustmentError(ValueError):
    """The adjustment is refused. The message says why, and names the option that supplies what is lacking."""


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
