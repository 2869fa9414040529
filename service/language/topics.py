"""What each kind of alert is about, in a word for a subject line and in a plain sentence."""

from service.language.catalogue import later
from towerwatch.core.status import Severity, Status

TOPICS = {
    "damage": later("damage"),
    "foundation": later("softer foundation"),
    "rocking": later("predicted rocking"),
    "drift": later("lasting change"),
    "shaking": later("shaking"),
    "analysis": later("shaking that could not be judged"),
    "description": later("tower file in question"),
    "module": later("changed module"),
    "baseline": later("baseline in question"),
    "silent": later("silent daemon"),
    "device": later("no samples"),
    "blind": later("dead sensors"),
    "gaps": later("gaps in the recording"),
    "sensor": later("sensor fault"),
    "hardware": later("hardware fault"),
    "clock": later("clock fault"),
    "spool": later("spool fault"),
    "disk": later("low disk"),
    "queue": later("stuck queue"),
    "delivery": later("undelivered messages"),
}
OF_THE_TOWER = ("damage", "foundation", "rocking", "drift", "shaking", "analysis")
SEVERITIES: dict[Severity, str] = {
    "alarm": later("ALARM"),
    "warning": later("WARNING"),
    "info": later("INFO"),
}
VERDICTS: dict[Status, str] = {
    "alarm": later("alarm"),
    "warning": later("warning"),
    "inconclusive": later("cannot tell"),
    "ok": later("no damage found"),
}
STILL: dict[Status, str] = {
    "alarm": later("STILL IN ALARM"),
    "warning": later("STILL UNDER WARNING"),
    "inconclusive": later("STILL IN DOUBT"),
    "ok": later("STILL TO BE CHECKED"),
}
