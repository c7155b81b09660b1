"""From a slider's step to the finished figures in Chromium: the map against a bare page, the rest against the map."""

from collections.abc import Iterator
from statistics import median
from typing import Any

from copepod_atlas.components.fields import Numeric
from copepod_atlas.components.lessons import LESSONS
from copepod_atlas.pages.ballast import STEPS
from tests.serving import Visitor, chromium, serving

from .baseline import bare_visit
from .table import Row, within

MAP_STEPS, OTHER_STEPS, CLOSE_STEPS = 51, 11, 41
CLOSE = 0.2  # a ratio this near its target, on either side, is within the noise of `OTHER_STEPS` turns
WARM_UP = 4  # steps that are not counted, while the browser compiles the page's drawing code
VIEWS = (
    *("ports", "ports?tab=ranking", "ports?tab=gradient", "curves", "seasons", "cohort", "cohort?view=eggs"),
    *(f"salinity?species=e-affinis-nanaimo{more}" for more in ("", "&view=compare")),
    *(f"ballast?step={step}" for step in STEPS),
    *(
        f"learn?lesson={name}&step={number}&guess=1"
        for name, lesson in LESSONS.items()
        for number, step in enumerate(lesson.steps, start=1)
        if isinstance(step.control(), Numeric)
    ),
    "learn?lesson=animation",
)

# Timed inside the page, from the key's own event until the frame after the last chart on screen is drawn. Plotly
# says when that is for one chart; for several, the page does, which takes Dash one more callback.
_STOPWATCH = """oneChart => {
    window.redraw = new Promise((resolve, reject) => addEventListener("keydown", ({timeStamp}) => {
        setTimeout(() => reject(new Error("the slider caused no redraw")), 20000);
        const stop = () => requestAnimationFrame(() => setTimeout(() => resolve(performance.now() - timeStamp)));
        if (oneChart) return document.querySelector(".js-plotly-plot").once("plotly_afterplot", stop);
        new MutationObserver((_, observer) => {
            if (document.body.dataset.state === "busy") return;
            observer.disconnect();
            stop();
        }).observe(document.body, {attributeFilter: ["data-state"]});
    }, {once: true, capture: true}));
}"""
_VISIBLE_SLIDERS = """() => [...document.querySelectorAll("[role=slider]")]
    .filter(slider => slider.checkVisibility()).map(slider => slider.closest(".field").id.replace("item-", ""))"""


def step(visitor: Visitor, slider: Any, key: str = "ArrowRight", one_chart: bool = False) -> float:
    """The seconds that one step takes."""
    slider.evaluate("slider => slider.focus({preventScroll: true})")
    visitor.page.evaluate(_STOPWATCH, one_chart)
    visitor.page.keyboard.press(key)
    return visitor.page.evaluate("window.redraw") / 1_000


def steps(visitor: Visitor, name: str, count: int, one_chart: bool = False) -> list[float]:
    """Each step is to a value that the server has not seen on this page, as far as the slider has room."""
    slider, key, times = visitor.control(name).get_by_role("slider"), "ArrowRight", []
    for _ in range(count):
        now, low, high = map(
            float,
            slider.evaluate("slider => [slider.ariaValueNow, slider.ariaValueMin, slider.ariaValueMax]"),
        )
        key = "ArrowLeft" if now >= high else "ArrowRight" if now <= low else key
        times.append(step(visitor, slider, key, one_chart))
        visitor.settle()
    return times


def reset(visitor: Visitor, name: str) -> None:
    visitor.page.evaluate("key => atlas.link.set({[key]: null})", name)
    visitor.settle()


def rows() -> Iterator[Row]:
    with serving() as (url, _), chromium() as browser:
        atlas, ours, theirs = Visitor(browser, url).open(), [], []
        with bare_visit(browser) as bare:
            for _ in range(MAP_STEPS):  # in turns, so that both meet the same machine
                ours += steps(atlas, "mortality.c0", 1, one_chart=True)
                theirs.append(step(bare, bare.page.get_by_role("slider"), one_chart=True))
        yield within("Mortality slider to finished map, against a bare page", median(ours), median(theirs), 2)

        yield exact_against_mean(Visitor(browser, url), atlas)
        for view in VIEWS:
            yield against_the_map(Visitor(browser, url), view, atlas)
        assert not atlas.faults, atlas.faults


def exact_against_mean(other: Visitor, atlas: Visitor) -> Row:
    """The exact map is timed at 2°, as it is while a slider moves. The full one follows at the pause."""
    other.open("", {"species": "a-tonsa"})
    replies = other.record_replies()
    reset(atlas, "mortality.c0")
    turns = [steps(other, "mortality.c0", 1) + steps(atlas, "mortality.c0", 1) for _ in range(MAP_STEPS)]
    answers = [reply.json()["response"]["reply"]["data"] for reply in replies]
    assert not any("pending" in answer for answer in answers), "a map became a job"
    other.page.close()
    exact, mean = map(median, zip(*turns[WARM_UP:], strict=True))
    return within("The same for `a-tonsa`, solved exactly at 2°, against `mean`", exact, mean, 2)


def against_the_map(other: Visitor, view: str, atlas: Visitor) -> Row:
    """A step of each slider in view finds the slowest, which then takes turns with the map's."""
    names, first = other.open(view).page.evaluate(_VISIBLE_SLIDERS), {}
    steps(other, names[0], WARM_UP)
    for name in names:
        first[name] = min(steps(other, name, 2))
        reset(other, name)
    reset(atlas, "mortality.c0")
    slowest = max(first, key=first.__getitem__)
    turns: list[list[float]] = []
    while len(turns) < CLOSE_STEPS:
        turns.append(steps(other, slowest, 1) + steps(atlas, "mortality.c0", 1))
        theirs, ours = map(median, zip(*turns, strict=True))
        if len(turns) == OTHER_STEPS and abs(theirs / ours - 1) > CLOSE:
            break
    assert not other.faults, other.faults
    other.page.close()
    return within(f"`/{view}`, slowest of {len(names)} (`{slowest}`), against the map", theirs, ours, 1)
