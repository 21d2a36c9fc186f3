"""Whatever no accepted claim explains becomes a finding."""

from collections.abc import Mapping

from caparse.model.action import CorporateAction
from caparse.model.report import Finding
from caparse.parse.coverage.figures import doubtful_figures
from caparse.parse.coverage.layout import check_layout
from caparse.parse.coverage.unexplained import Accounts
from caparse.parse.coverage.updates import silent_updates, unread_news
from caparse.parse.coverage.wording import finding_for
from caparse.parse.readback import read_back
from caparse.parse.resolve.scene import Scene


def uncovered(scene: Scene, action: CorporateAction, picks: Mapping[str, int]) -> list[Finding]:
    """The findings on all that the record leaves out, and on the figures that it had to guess."""
    accounts = Accounts(scene, action)
    unexplained = {clause: accounts.unexplained(clause) for clause in scene.notice.clauses}
    on_words = {
        clause: finding_for(clause, left, scene, action) for clause, left in unexplained.items() if left
    }
    return [
        *doubtful_figures(scene.ledger.accepted, picks),
        *on_words.values(),
        *read_back(scene, action, on_words),
        *unread_news(scene, [clause for clause, left in unexplained.items() if not left]),
        *silent_updates(scene),
        *check_layout(scene, action, accounts),
    ]
