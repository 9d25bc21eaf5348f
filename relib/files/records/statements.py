"""What a free-form header plainly states about the time step, the count and the quantity.

Every repeat in these patterns is bounded, so that the time is linear in a line's length.
"""

import re
from collections.abc import Sequence

from relib._types import Array
from relib.errors import ModelError
from relib.files.cells import NUMBER, to_number

NO_STEP = "the file does not state its time step in a form that is known"

_SECONDS = {
    r"ms(?:ecs?)?|milliseconds?|ミリ秒|毫秒": 1e-3,
    r"[uμ]s(?:ecs?)?|microseconds?": 1e-6,
    r"s(?:ecs?|econds?)?|秒": 1.0,
    r"min(?:utes?)?": 60.0,
}
_TIME_UNIT = rf"(?:{'|'.join(_SECONDS)})(?![a-z])"
_LINK = r"(?:[\s:=;\"]|(?<![\s:=]),|,(?!\d{1,30}(?![\d.]))|\b(?:of|is|at)\b|[は为為是]){0,60}"
_VALUE = (
    rf"(?P<value>{NUMBER})(?: ?/ ?(?P<over>{NUMBER}))?"
    r"(?!\.?\d| ?[*×^~]|x\d| ?- ?\d| to \d| ?h(?:rs?|ours?)?\b)"
)
_UNIT = rf"{_TIME_UNIT}|k?hz|sps|samples ?(?:/|per) ?s"
_STEP = (
    r"\bdt|δt|\bdelta[ _]?t|\btime[ _-]?(?:step(?: size)?|increment|interval)|\bintervals of"
    r"|\bsampl(?:e|ing)[ _]?(?:interval|period|step)|\bequal(?:ly)? spac(?:ed|ing)"
    r"|(?:^|(?<=[,;#] ))(?:step|interval|delta)|[時时][間间](?:刻み幅?|[間间]隔|ステップ)|步[长長]"
    r"|刻み(?:時間|幅)|サンプリング(?:間隔|周期)|[采採取][样樣](?:[時时][间間])?(?:[間间]隔|[周週]期)"
)
_RATE = (
    r"\bsampl(?:e|ing)[ _]?(?:rate|freq(?:uency|\.)?)|\bsamples per second"
    r"|サンプリング(?:周波数|レート)|[采採取][样樣][频頻]?率"
)
# A label and its value, with the unit after either. The vaguest labels count only with a rate.
_LABELLED = re.compile(
    rf"(?:(?P<step>{_STEP})|(?P<rate>{_RATE})|\bsampl\w{{1,3}}(?: \w+ly)?|\bfs|サンプリング)"
    rf"(?:(?: in |[ _,]{{0,9}}[(\[]?)(?P<unit>{_UNIT})\.?[)\]]?)?{_LINK}"
    rf"{_VALUE}(?: {{0,9}}[(\[]?(?P<suffix>{_UNIT}))?"
)
_LABEL_AFTER = re.compile(
    rf"(?<![\d.,/]){_VALUE} ?(?P<unit>{_UNIT})\.? ?(?:(?P<step>(?:time )?(?:intervals?|steps?)\b"
    r"(?! ?[:=])|刻み|間隔)|(?P<rate>(?<=[p/ ]s)|sampling|サンプ))"
)
_COUNT = re.compile(
    r"(?:\bnpts|\bndata|\b(?:number|no\.) of (?:data points|data|points|samples)|点数|データ数)"
    r" {0,40}[:=] {0,40}(\d{1,9})(?![.,]?\d)|\b(\d{1,9}) points of acc"
)

_ACCELERATION = re.compile(r"(?<![a-z])acc(?:el[a-z]{0,9})?(?![a-z])|加速度")
_MOTIONS = {
    "velocity": r"vel(?:oc(?:ity|ities)?)?(?![a-z])|(?<![加波])速度",
    "displacement": r"dis(?:pl?|placements?)?(?![a-z])|[変變]位|位移",
}
_SPECTRUM = re.compile(
    r"spectr|スペクトル|[谱譜]|sided density|/ ?hz\b|m\^?2/s\^?3"
    r"|(?:^|\t)\W{0,9}(?:(?:p?s[avd]|psd|fas|periods?|freq(?:uency)?|omega|ω)(?![a-z])"
    r"|(?:固有)?周期|周波数|振動数|[频頻]率)(?![\W_a-z]{0,9}\d)"
)
_FITTED = re.compile(r"match|compatib|target|fitted|適合|[拟擬]合")


def stated_steps(header: Sequence[str]) -> tuple[set[float], str]:
    """The time steps in s that a header gives, directly or as a rate, or why there is none."""
    steps, why = set(), NO_STEP
    for line in header:
        line = line.lower().strip("#%!/$* \t")
        for found in (*_LABELLED.finditer(line), *_LABEL_AFTER.finditer(line)):
            value = (to_number(found["value"]) or 0) / (to_number(found["over"] or "1") or 1)
            unit = found.groupdict().get("suffix") or found["unit"] or ""
            if found["step"]:
                step = value * (_seconds(unit) or 0) if unit else value
            elif value and (unit or found["rate"]) and not _seconds(unit):
                step = 1 / value / (1000 if unit == "khz" else 1)
            else:
                continue
            if 0 < step < 1:  # a larger one may be in ms, or be a duration
                steps.add(float(f"{step:.12g}"))
            else:
                why = f"{found[0].strip()!r} is not clearly a time step in seconds"
    return steps, why


def _seconds(unit: str) -> float | None:
    return next((s for name, s in _SECONDS.items() if re.fullmatch(name, unit)), None)


def time_unit(titles: str) -> float | None:
    """Seconds per unit of the time column, if its title says."""
    before = r"^|[(\[_]|(?:time|\bt)(?: in| units?:(?= ?m))? ?[ /]"
    found = re.search(rf"(?:{before})({_TIME_UNIT})(?![\w^/-])", titles.lower())
    return _seconds(found[1]) if found else None


def stated_count(header: Sequence[str]) -> int | None:
    """The number of points, if the header gives one and only one."""
    text = "\n".join(line for line in map(str.lower, header) if "origin" not in line)
    counts = {int(labelled or leading) for labelled, leading in _COUNT.findall(text)}
    return counts.pop() if len(counts) == 1 else None


def quantity_titled(title: str) -> str | None:
    """The quantity that a column's title names: "acceleration", "velocity" or "displacement"."""
    title = title.lower()
    if _ACCELERATION.search(title.partition("from ")[0]):
        return "acceleration"
    opening = r"(?:ground |relative |absolute |[a-z]{1,3}[ _.-]{1,2}|[^\x00-\x7f]{1,4}?)?"
    for quantity, word in _MOTIONS.items():
        if re.match(rf"{opening}(?:{word})(?! [a-z]{{4}}| ?[:=]| \d)", title):
            return quantity
    return None


def refuse_other_motion(header: Sequence[str]) -> None:
    """Refuse a header that announces a velocity or a displacement, and no acceleration."""
    lines = [line.lower().strip('#%!/$*",; \t') for line in header]
    aside = "peak|max|最大|峰值|from (?:the )?acc|integra|積分|积分"
    if any(_ACCELERATION.search(line) and not re.search(aside, line) for line in lines):
        return
    for quantity, word in _MOTIONS.items():
        announcement = re.compile(
            rf"(?<![a-z])(?:{word}) ?"
            r"(?:time|record|data|histor|series|wave|波形|時刻歴|时程|記録|记录)"
            rf"|(?:^|(?:type|quantity) ?[:=] {{0,30}})(?:ground )?(?:{word})"
            r"(?:$| in | ?[(\[][^)\]]{0,20}[)\]](?![\s:=,;-]{0,30}\d))"
        )
        for line, written in zip(lines, header, strict=True):
            if announcement.search(line):
                raise not_acceleration(quantity, written)


def refuse_spectrum(header: Sequence[str], values: Array) -> None:
    """Refuse values that never change sign under words that belong to a spectrum."""
    if values.size and values.min() >= 0 and values.max() > 0:
        for line in header:
            if _SPECTRUM.search(line.lower()) and not _FITTED.search(line.lower()):
                raise not_acceleration("a spectrum", line.replace("\t", ", "))


def not_acceleration(quantity: str, evidence: str) -> ModelError:
    return ModelError(
        f"{evidence.strip()[:80]!r} says that this is {quantity}, not an acceleration record; use "
        "the acceleration's file, or pass column= if this one has it too"
    )
