"""Thirty users on two workers, each moving the map's mortality slider every two seconds, against one user."""

import base64
import time
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from typing import Any, NamedTuple

import numpy as np
import psutil

from copepod_atlas.model.analysis.maps import world_map
from copepod_atlas.model.ocean.datasets import load_ocean
from copepod_atlas.model.species import edited, preset
from copepod_atlas.model.text.maps import map_sentence
from copepod_atlas.model.units import BYTES_PER_MB
from tests.serving import ask, post_request, serving, words

from .table import Row, duration, memory, within

USERS, CHANGES, PAUSE = 30, 30, 2.0
MEMORY_TARGET_MB = 350
GROUPS = '{"part":["ALL"],"type":"group","visit":["ALL"]}'
DRAW = f'..{GROUPS}.children...{GROUPS}.hidden...{{"chart":["ALL"]}}.figure...reply.data..'
ANSWER, MAP = '{"part":"answer-body","visit":""}', '{"chart":"map"}'


class Answer(NamedTuple):
    mortality: float
    seconds: float
    sentence: str = ""
    """Empty after an error."""
    peak: float = np.nan
    """The highest Λp in the heatmap, which tells every mortality apart."""


def draw(url: str, request: dict[str, Any]) -> dict[str, Any]:
    """What the draw callback answers a tab that shows the map, by the id of each component."""
    parts = [{"part": "answer-body", "visit": ""}]
    body = {
        "output": DRAW,
        "outputs": [
            [],
            [],
            [{"id": {"chart": "map"}, "property": "figure"}],
            {"id": "reply", "property": "data"},
        ],
        "inputs": [{"id": "request", "property": "data", "value": request | {"look": {}}}],
        "state": [[{"id": part, "property": "hidden", "value": False} for part in parts], []],
        "changedPropIds": ["request.data"],
    }
    answer = post_request(url, body, "_dash-update-component")
    return answer["response"] | answer.get("sideUpdate", {})


def visit(url: str, user: int, pause: float) -> list[Answer]:
    """Like a browser, say what is already held. Users keep their own irregular time, and share no value."""
    random, first = np.random.default_rng(user), draw(url, {})
    held, sentence, answers = first["reply"]["data"]["held"], words(first[ANSWER]["children"]), []
    start = time.perf_counter() + pause
    for change in range(CHANGES):
        mortality = round(0.49 + 0.001 * change + 0.00003 * user, 5)
        due = start + pause * (change + random.random())
        time.sleep(max(due - time.perf_counter(), 0))
        sent = time.perf_counter()
        try:
            reply = draw(url, {"query": {"mortality.c0": str(mortality)}, "held": held})
            seconds, held = time.perf_counter() - sent, held | reply["reply"]["data"]["held"]
            sentence = words(reply.get(ANSWER, {}).get("children", sentence))
            patches = {tuple(step["location"]): step["params"] for step in reply[MAP]["figure"]["operations"]}
            values = base64.b64decode(patches["data", 0]["value"]["z"]["bdata"])
            answers.append(Answer(mortality, seconds, sentence, np.nanmax(np.frombuffer(values, "<f4"))))
        except (OSError, KeyError):
            answers.append(Answer(mortality, time.perf_counter() - sent))
    return answers


def is_right(answer: Answer) -> bool:
    world = world_map(edited(preset(), {"mortality.c0": answer.mortality}), load_ocean())
    verdict = map_sentence(world).partition(" can ")[2]
    return verdict in answer.sentence and abs(np.nanmax(world.lambda_p) - answer.peak) < 1e-5


def rows() -> Iterator[Row]:
    with serving(workers=2) as (url, process), ThreadPoolExecutor(USERS) as users:
        list(users.map(lambda _: ask(url), range(8)))  # both workers load the ocean
        alone = [answer.seconds for answer in visit(url, USERS, PAUSE / 8)]
        answers = [
            one for some in users.map(lambda user: visit(url, user, PAUSE), range(USERS)) for one in some
        ]
        largest = (
            max(worker.memory_info().rss for worker in psutil.Process(process.pid).children()) / BYTES_PER_MB
        )
    together = [answer.seconds for answer in answers]
    yield within(f"{USERS} users, median, against one user", np.median(together), np.median(alone))
    yield within(f"{USERS} users, 95th percentile", np.quantile(together, 0.95), np.quantile(alone, 0.95), 4)
    yield Row("Slowest reply", duration(max(together)), duration(max(alone)))
    wrong = sum(not is_right(answer) for answer in answers)
    yield Row(
        "Errors or wrong answers", f"{wrong} of {len(answers)}", "the model, run apart", "", "0", not wrong
    )
    yield memory("Memory of a worker afterwards", largest, MEMORY_TARGET_MB)
