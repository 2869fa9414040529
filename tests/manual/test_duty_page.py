from service.language.advice import STEPS
from tests.manual.pages import ROOT, prose_of


def test_the_duty_officers_page_has_every_action_word_for_word():
    page = prose_of(ROOT / "docs/duty.md").replace("**", "")
    assert [action for action in STEPS.values() if f"| {action} |" not in page] == []
