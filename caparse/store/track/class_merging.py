"""The joined record of an action, with each share class merged on its own."""

from collections.abc import Iterable

from caparse.model.action import ShareClass
from caparse.store.join.values import canonical_terms
from caparse.store.track.merging import Merged, merge_fields
from caparse.store.track.share_classes import by_share_class, narrowed
from caparse.store.track.statement import Statement, by_authority


def merge(statements: Iterable[Statement]) -> Merged:
    """The one record that these statements make, with each share class merged on its own."""
    ordered = by_authority(statements)
    if len(ordered) == 1:
        return Merged(ordered[0].action.model_copy(update={"sources": {}}), (), frozenset())
    if not (classes := by_share_class(ordered)):
        return merge_fields(ordered)
    parts = [merge_fields(narrowed(ordered, each, classes)) for each in classes]
    terms = [{e.type: found for e in part.action.events if (found := canonical_terms(e))} for part in parts]
    terms_differ = any(each != terms[0] for each in terms)
    share_classes = tuple(
        ShareClass(
            name=each.name,
            isin=each.isin,
            products=each.products,
            events=part.action.events if terms_differ else (),
            result=part.action.result,
        )
        for each, part in zip(classes, parts, strict=True)
    )
    own_fields = ("result", "events") if terms_differ else ("result",)
    further = [
        each.model_copy(update={"field": f"share_classes.{at}.{each.field}"})
        for at, part in enumerate(parts[1:], start=1)
        for each in part.disagreements
        if each.field.startswith(own_fields)
    ]
    return Merged(
        parts[0].action.model_copy(update={"share_class": None, "share_classes": share_classes}),
        (*parts[0].disagreements, *further),
        frozenset.intersection(*(part.superseded for part in parts)),
    )
