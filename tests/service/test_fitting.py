"""What Apprise would put on the wire for each service. No request leaves the process."""

import json
from types import SimpleNamespace
from urllib.parse import parse_qs

import pytest
import requests

from service.notify import people
from tests.support.receivers import mail_server

ACTION = "Close the tower and the area around it now. Keep people away until it is inspected."
NAME = "*Torre* @everyone [a](b) <!channel>"
MESSAGE = SimpleNamespace(
    occasion="raised",
    severity="alarm",
    title=f"ALARM: {NAME}: damage",
    action=ACTION,
    essentials=["It is less stiff.", "Call the engineer."],
    details=["Details. " * 2000],
    link="https://towers.example.org/#/events/1",
)
SLACK = "slack://T1JJ3T3L2/A1BRTD4JD/TIiajkdnlazkcOXrIdevi7FQ"


@pytest.fixture
def send(monkeypatch):
    bodies = []

    def answer(_, request, **__):
        bodies.append(request.body if isinstance(request.body, str) else request.body.decode())
        response = requests.Response()
        response.status_code, response._content = 200, b"ok"
        return response

    def to_each(url):
        _, count = people.examine(url)
        assert [people.send(url, n + 1, count, MESSAGE) for n in range(count)] == [None] * count
        return bodies

    monkeypatch.setattr(requests.Session, "send", answer)
    monkeypatch.setattr("apprise.url.URLBase.throttle", lambda *_, **__: None)
    return to_each


@pytest.mark.parametrize(
    ("url", "key", "limit"),
    [
        (f"discord://{'1' * 18}/{'t' * 64}", "content", 2000),
        ("mmost://chat.invalid/a", "text", 4000),
    ],
    ids=["Discord", "Mattermost"],
)
def test_a_name_is_no_markup_and_calls_nobody(send, url, key, limit):
    (text,) = (json.loads(body)[key] for body in send(url))
    assert ACTION in text[:160]
    assert (r"\*Torre\*" in text, r"\[a\]" in text, "@everyone" in text) == (True, True, False)
    assert MESSAGE.link in text
    assert len(text) <= limit


def test_each_slack_channel_gets_one_message(send):
    sent = [json.loads(body) for body in send(f"{SLACK}/#duty/#town")]
    assert sorted(own["channel"] for own in sent) == ["#duty", "#town"]
    assert "<!channel>" not in json.dumps(sent)


def test_each_ntfy_topic_gets_one_message_that_stays_a_message(send):
    sent = [json.loads(body) for body in send("ntfy://push.invalid/duty/town?mode=private")]
    assert sorted(own["topic"] for own in sent) == ["duty", "town"]
    assert all(ACTION in own["message"] and len(own["message"].encode()) < 4096 for own in sent)


def test_a_text_message_begins_with_the_action_and_loses_nothing_that_is_needed(send):
    url = f"twilio://AC{'a' * 32}:{'b' * 32}@15550000000/15550000001"
    texts = [parse_qs(body)["Body"][0] for body in send(url)]
    assert ACTION in texts[0]
    assert max(map(len, texts)) <= 160
    assert all(any(part in text for text in texts) for part in (*MESSAGE.essentials, MESSAGE.link))


def test_a_copy_is_sent_once_however_many_recipients_there_are(send):
    with mail_server() as (url, mails):
        send(f"{url},town@example.org&cc=copy@example.org")
    assert [mail["Cc"] for mail in mails] == ["copy@example.org", None]
