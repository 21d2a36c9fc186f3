"""The codes of the findings that the store adds to an action."""

from enum import StrEnum


class StoreCode(StrEnum):
    """What shows only once documents and decisions are put together."""

    DOCUMENTS_DISAGREE = "documents-disagree"
    DOUBTFUL_MATCH = "doubtful-match"
    DECISION_REOPENED = "decision-reopened"
    CORRECTION_LAPSED = "correction-lapsed"
    REVIVAL_UNCLEAR = "revival-unclear"
    RECORD_DAMAGED = "record-damaged"
    HARMLESS_WORDING = "harmless-wording"
