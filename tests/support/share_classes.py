"""A dividend on two classes of shares. The future TLWF is known to belong to neither."""

from tests.support.tracked import OLD, PREFERRED, event, money, tracked


def two_classes(isins=(OLD, PREFERRED), second_amount="1.56", **fields):
    stated = [("ordinary", "TLW", "1.50", "0.91"), ("preference", "TLW3", second_amount, "0.92")]
    classes = [
        {
            "name": name,
            "isin": isin,
            "events": [event("special_dividend", amount=money(amount))],
            "result": {"r_factor": r_factor, "sizes": [{"product": code, "new": "110"}]},
        }
        for isin, (name, code, amount, r_factor) in zip(isins, stated, strict=True)
    ]
    return tracked(
        *classes[0]["events"],
        isins=[OLD, PREFERRED],
        products=[{"code": code} for code in ("TLW", "TLW3", "TLWF")],
        result=classes[0]["result"],
        share_classes=classes,
        **fields,
    )
