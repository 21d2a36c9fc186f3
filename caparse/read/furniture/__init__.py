"""Furniture that its wording gives away in any format: a mail's envelope, and a site's links.

Only wording that is known to be harmless is set aside. Anything else stays in the body.
"""

from collections.abc import Sequence

from caparse.read.document import Block
from caparse.read.furniture.entries import entries_of, with_asides
from caparse.read.furniture.mail import find_envelope
from caparse.read.furniture.site import find_site_text


def set_furniture_aside(blocks: Sequence[Block], is_mail: bool) -> tuple[Block, ...]:
    """The blocks with such furniture as asides. `is_mail` says that they are the text of a saved mail."""
    entries = entries_of(blocks)
    found = find_envelope(entries, is_mail) | find_site_text(entries)
    return with_asides(blocks, [entries[index] for index in found])
