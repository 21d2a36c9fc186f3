"""The words of the sample circulars. Labels and terms of art are Eurex's; the sentences are ours."""

ENGLISH = {
    "months": "January February March April May June July August September October November December",
    "date": "{day} {month} {year}",
    "title": "Corporate Action Information",
    "issue_date": "Issue Date: {}",
    "effective_date": "Effective Date: {}",
    "contact": "Contact: Derivatives Trading Operations",
    "action": "Corporate Action",
    "company": "Company",
    "rules": "Rules & Regulations",
    "sections": "Contract Specifications for Futures Contracts and Options Contracts at Eurex Deutschland, "
    "section(s) {}",
    "option": "Options contracts on stocks",
    "future": "Futures contracts on stocks",
    "total_return_future": "Equity Total Return Future",
    "dividend_future": "Futures contracts on dividends of stocks",
    "special_dividend": "Special Dividend",
    "stock_split": "Stock Split / ISIN-Change",
    "dividend_terms": "The company {company} has declared a special dividend of {amount} per share, "
    "in addition to a regular dividend of {regular} per share.",
    "split_terms": "The company {company} has resolved on a stock split in the ratio of 1:{new}.",
    "website": "The company's website has more information on this transaction.",
    "dividend_effect": "The special dividend leads to an adjustment of the above-mentioned contracts.",
    "split_effect": "The stock split leads to an adjustment of the above-mentioned contracts.",
    "isin_header": (
        "Product code old/new",
        "ISIN of the underlying instrument old",
        "ISIN of the underlying instrument new",
        "Product-ISIN old",
        "Product-ISIN new",
    ),
    "procedure": ("Procedure", "R-Factor Method", "Determination of adjustment factor (R-factor)"),
    "formula": (
        ("S1", "Closing auction price of the share"),
        ("S2", "S1 minus regular dividend"),
        ("S3", "S2 minus special dividend"),
        ("R-Factor", "S3/S2"),
    ),
    "counts": ("Number of old shares", "Number of new shares", "R-factor"),
    "options": ("Options", "1. Adjustment of strike prices and contract sizes"),
    "option_steps": (
        "The existing strike prices are multiplied by the R-factor. The strike prices are then rounded "
        "mathematically to the number of decimal places of their listing standard.",
        "The contract size is divided by the R-factor. Where this gives a fraction of a share, the adjusted "
        "lot size is rounded to the nearest whole share. An equalization payment makes up for the rounding.",
        "The version number of all existing series is increased by one.",
        "The adjusted strike prices and contract sizes are published on www.eurex.com after close of trading "
        "on the last cum-trading day.",
        "From the ex-date, new series are introduced with standard contract size {size} and "
        "version number 0.",
        "After close of trading on the last cum-trading day, all orders and quotes are deleted.",
        "The adjustment also covers existing positions in TES flexible options. Their flex strikes are "
        "rounded mathematically to four decimal places.",
    ),
    "futures": ("Futures", "1. Adjustment of contract size and variation margin"),
    "future_steps": (
        "The futures are adjusted with the same R-factor as the options.",
        "For the variation margin of the next exchange trading day, the settlement prices of the last "
        "cum-trading day are multiplied by the R-factor.",
        "The new contract size follows from this formula: Contract size new = contract size old / R-factor",
        "After close of trading on the last cum-trading day, all outstanding orders and quotes are deleted.",
        "The adjustment also covers existing positions in TES flexible futures.",
    ),
    "successors": "2. Introduction of a new contract",
    "successor": {
        "future": "A new single stock futures contract is introduced with standard contract size {size}.",
        "dividend_future": "A new futures contract on dividends is introduced with standard "
        "contract size 1000.",
    },
    "successor_steps": (
        "A circular will give the exact introduction date.",
        "No new contract months are introduced in the adjusted contracts.",
        'Once no contract months with open interest remain in an adjusted contract, it is put on "HALT" '
        "and discontinued.",
    ),
    "no_open_interest": "If an affected contract has no open interest after close of trading on the last "
    "cum-trading day, it will not be adjusted and no successor contract will be introduced.",
    "sample": "Sample notice about an invented issuer.",
}

GERMAN = {
    "months": "Januar Februar März April Mai Juni Juli August September Oktober November Dezember",
    "date": "{day}. {month} {year}",
    "title": "Kapitalmaßnahmeinformation",
    "issue_date": "Ausstellungsdatum: {}",
    "effective_date": "Wirksamkeitsdatum: {}",
    "contact": "Kontakt: Derivatives Trading Operations",
    "action": "Kapitalmaßnahme",
    "company": "Gesellschaft",
    "rules": "Regelwerk",
    "sections": "Kontraktspezifikationen für Futures-Kontrakte und Optionskontrakte an der "
    "Eurex Deutschland, "
    "Ziffer(n) {}",
    "option": "Optionskontrakt auf Aktien",
    "future": "Futures-Kontrakt auf Aktien",
    "total_return_future": "Equity Total Return Future",
    "dividend_future": "Futures-Kontrakt auf Aktiendividenden",
    "special_dividend": "Sonderdividende",
    "stock_split": "Aktiensplit / ISIN-Änderung",
    "dividend_terms": "Die Gesellschaft {company} hat eine Sonderdividende in Höhe von {amount} je Aktie "
    "angekündigt, zusätzlich zu einer regulären Dividende in Höhe von {regular} je Aktie.",
    "split_terms": "Die Gesellschaft {company} hat einen Aktiensplit im Verhältnis 1:{new} beschlossen.",
    "website": "Die Website der Gesellschaft bietet weitere Informationen zu dieser Transaktion.",
    "dividend_effect": "Wegen der Sonderdividende erfolgt eine Anpassung der oben aufgeführten Kontrakte.",
    "split_effect": "Wegen des Aktiensplits erfolgt eine Anpassung der oben aufgeführten Kontrakte.",
    "isin_header": (
        "Produktkürzel alt/neu",
        "ISIN des Basiswerts alt",
        "ISIN des Basiswerts neu",
        "Produkt-ISIN alt",
        "Produkt-ISIN neu",
    ),
    "procedure": ("Prozedere", "R-Faktor Methode", "Bestimmung des Anpassungsfaktors (R-Faktor)"),
    "formula": (
        ("S1", "Schlussauktionspreis der Aktie"),
        ("S2", "S1 minus reguläre Dividende"),
        ("S3", "S2 minus Sonderdividende"),
        ("R-Faktor", "S3 / S2"),
    ),
    "counts": ("Anzahl alter Aktien", "Anzahl neuer Aktien", "R-Faktor"),
    "options": ("Optionen", "1. Anpassung der Basispreise und Kontraktgrößen"),
    "option_steps": (
        "Alle bisherigen Basispreise werden mit dem R-Faktor multipliziert. Danach werden die Basispreise "
        "mathematisch auf die Dezimalstellen ihres Notierungsstandards gerundet.",
        "Die bisherige Kontraktgröße wird durch den R-Faktor dividiert. Ergibt sich ein Bruchteil, wird die "
        "angepasste Losgröße auf die nächste ganze Aktie gerundet. Eine Ausgleichszahlung gleicht den "
        "Rundungseffekt aus.",
        "Die Versionsnummer aller bestehenden Serien wird um 1 erhöht.",
        "Nach Handelsschluss am letzten Cum-Handelstag werden die angepassten Basispreise und Kontraktgrößen "
        "auf www.eurex.com veröffentlicht.",
        "Ab dem Ex-Tag werden neue Serien mit Standardkontraktgröße {size} und Versionsnummer 0 eingeführt.",
        "Nach Handelsschluss am letzten Cum-Handelstag werden alle Orders und Quotes gelöscht.",
        "Die Anpassung gilt auch für bestehende Positionen in TES Flexible Options. Deren "
        "flexible Basispreise "
        "werden mathematisch auf vier Dezimalstellen gerundet.",
    ),
    "futures": ("Futures", "1. Anpassung der Kontraktgröße und Variation Margin"),
    "future_steps": (
        "Die Futures werden mit demselben R-Faktor angepasst wie die Optionen.",
        "Für die Variation Margin des nächsten Börsentages werden die Settlement-Preise des letzten "
        "Cum-Handelstages mit dem R-Faktor multipliziert.",
        "Für die neue Kontraktgröße gilt: Kontraktgröße neu = Kontraktgröße alt / R-Faktor",
        "Nach Handelsschluss am letzten Cum-Handelstag werden alle offenen Orders und Quotes gelöscht.",
        "Die Anpassung gilt auch für bestehende Positionen in TES Flexible Futures.",
    ),
    "successors": "2. Einführung eines neuen Kontrakts",
    "successor": {
        "future": "Ein neuer Aktien-Futures-Kontrakt mit Standardkontraktgröße {size} wird eingeführt.",
        "dividend_future": "Ein neuer Aktiendividenden-Future mit Standardkontraktgröße 1000 "
        "wird eingeführt.",
    },
    "successor_steps": (
        "Den genauen Einführungszeitpunkt nennt ein Rundschreiben.",
        "In den angepassten Kontrakten werden keine neuen Verfallmonate eingeführt.",
        "Hat ein angepasster Kontrakt keine Verfallmonate mit offenen Positionen mehr, wird der Handel darin "
        "eingestellt.",
    ),
    "no_open_interest": "Falls ein Kontrakt nach Handelsschluss am letzten Cum-Handelstag keine offenen "
    "Positionen hat, erfolgt keine Anpassung und keine Einführung eines neuen Kontrakts.",
    "sample": "Beispielmitteilung zu einem erfundenen Emittenten.",
}

WORDING = {"en": ENGLISH, "de": GERMAN}
