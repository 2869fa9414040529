"""Every sentence in every language, and the engineer's stored sentences retold."""

import ast
import re
from datetime import UTC, datetime

import pytest
from hypothesis import given
from hypothesis import strategies as st

from service.language import catalogue, known_languages
from tests.support import sentences
from tests.support.audit import english_in
from tests.support.receivers import mail_server
from tests.support.service import Post
from tests.support.shear_tower import ShearTower
from tests.support.tower_api import PATH
from towerwatch import Tower

pytestmark = pytest.mark.anyio
OTHERS = sorted(known_languages().keys() - {"en"})
ITALIAN, GREEK = known_languages()["it"], known_languages()["el"]
SHEAR = ShearTower()
DAMAGE = SHEAR.record(1, becoming=SHEAR.slowed(0, 20))


@pytest.fixture(scope="module")
def needed():
    return sentences.sentences()


def placeholders(text):
    return sorted(re.findall(r"\{\w+\}", text))


@pytest.mark.parametrize("code", OTHERS)
def test_every_sentence_is_translated_with_its_placeholders(code, needed):
    texts = sentences.translations(catalogue.FOLDER / f"{code}.po")
    assert texts.keys() == set(needed), "run make catalogues"
    for (_, english), own in texts.items():
        assert own not in ("", english) or own == ";"
        assert placeholders(own) == placeholders(english), english


def test_prose_that_nobody_marked_is_found():
    source = """
def f(x):
    "A docstring."
    log.info("for the log")
    if x: raise InputError("an error")
    return f"it leans by {x:.1f} mm" + ", and may fall"
"""
    assert [*sentences.phrases(ast.parse(source), False)] == [
        "it leans by {0} mm",
        ", and may fall",
    ]


def test_each_phrase_is_recognised_with_its_values(needed):
    def filled(text):
        return re.sub(r"\{(\d)\}", r"X\1", text)

    texts = sentences.translations(catalogue.FOLDER / "el.po")
    for key in (own for own in needed if own[0] and not re.search(r"\}\w|\w\{", own[1])):
        assert english_in(GREEK.retell(filled(key[1]))) == english_in(filled(texts[key])), key


@pytest.mark.parametrize(
    ("english", "italian"),
    [
        (
            "Damage alarm: stiffness in the bottom layer (0-8.84 m) of line x is 20.3 ± 0.4 % "
            "lower than in the baseline; also 6.1 % softer in layer 2 (8.84-21 m) of line x "
            "(sensor faults: A1 dead).",
            "Allarme di danno: la rigidezza nel tratto inferiore (0-8,84 m) della linea x è del "
            "20,3 ± 0,4 % più bassa che nel riferimento; inoltre 6,1 % di rigidezza in meno nel "
            "tratto 2 (8,84-21 m) della linea x (guasti dei sensori: A1 muto).",
        ),
        (
            "It is lifted only by an inspection. The inspection must name undated events 4 and 7.",
            "Si revoca solo con un sopralluogo. Il sopralluogo deve indicare, perché senza data: "
            "eventi 4 e 7.",
        ),
        (
            "Tower of the Winds and Bells: Cannot tell, because sensor roof north could not be "
            "used.",
            "Tower of the Winds and Bells: Esito incerto, perché il sensore roof north non era "
            "utilizzabile.",
        ),
        (
            "Damage alarm: an inspection by Fire and Rescue found damage: “No damage found at the "
            "base; “top” has fallen 2.5 m” It may be worse, because event 4 shows damage.",
            "Allarme di danno: un sopralluogo di Fire and Rescue ha trovato un danno: “No damage "
            "found at the base; “top” has fallen 2.5 m” Potrebbe essere peggio, perché l'evento 4 "
            "mostra un danno.",
        ),
        (
            "Predicted, not measured: Pinnacolo di nord-est sopra la cella may have fallen; North "
            "tower wind vane fell.",
            "Previsto, non misurato: Pinnacolo di nord-est sopra la cella può essere crollato; "
            "North tower wind vane è crollato.",
        ),
        (
            "An older release wrote this by 0.5 m. Its simulated device has ended",
            "An older release wrote this by 0.5 m. Il suo acquisitore simulato ha terminato",
        ),
    ],
)
def test_a_stored_sentence_is_retold_and_peoples_own_words_stay(english, italian):
    assert ITALIAN.retell(english) == italian


@given(st.lists(st.sampled_from(["is", "{0}", " ", "and", "(", "%", ".", ":", "é", "1.5", "A1"])))
def test_retelling_loses_no_name_and_no_number(parts):
    text = "".join(parts)
    told = ITALIAN.retell(text)
    assert sorted(re.findall(r"A1|\d|é", told)) == sorted(re.findall(r"A1|\d|é", text))


def test_times_in_a_stored_sentence_move_to_the_towers_zone():
    told = ITALIAN.retell_in("Europe/Rome", "The next answer is due on 2026-07-01 22:30 UTC.")
    assert told == "La prossima risposta è prevista per il 2 lug 2026, 00:30 CEST."
    assert GREEK.time(datetime(2026, 1, 1, tzinfo=UTC), "Europe/Athens").endswith("02:00 EET")


async def test_the_api_retells_only_for_a_client_that_prefers_it(service, api):
    await service.register(SHEAR.tower(baseline_events=3).model_copy(update={"name": "Wind"}))
    await service.shake(DAMAGE)
    plain = (await api.get(PATH, headers={"Accept-Language": "el"})).json()
    asked = {"Accept-Language": "el", "Prefer": "translation"}
    retold = (await api.get(PATH, headers=asked)).json()
    assert plain["summary"].startswith("Damage alarm")
    assert english_in(retold["summary"] + retold["concerns"][0]["remedy"]) == []
    for key in ("status", "action", "reason", "name", "description"):
        assert retold[key] == plain[key]
    assert (await api.get("/alerts/1", headers=asked)).json()["message"].startswith("Wind: Συναγ")
    assert (await api.get("/events/7", headers=asked)).json()["detail"] == "δεν υπάρχει συμβάν 7"


async def test_a_whole_message_is_in_its_readers_language_and_the_towers_zone(service):
    site = {"site": {"timezone": "Asia/Tokyo"}}
    await service.register(Tower.model_validate(SHEAR.tower(baseline_events=3).model_dump() | site))
    post = Post(service, await service.client("admin"))
    with mail_server() as (url, mails):
        await post.to(f"{url}&format=text", language="el")
        await service.shake(DAMAGE)
        await post.send()
    text = mails[0]["Subject"] + mails[0].get_body(("plain",)).get_content()
    assert english_in(text, "Shear tower") == []
    assert ("Συναγερμός βλάβης" in text, "JST" in text, "UTC" in text) == (True, True, False)


def test_our_words_are_translated_in_a_list_that_holds_somebodys_name():
    told = "Predicted, not measured: parapet barely lifted; overturning along x barely lifted."
    assert english_in(GREEK.retell(told)) == ["parapet"]
