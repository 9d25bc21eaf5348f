"""Made-up tables of maxima, as agencies and spreadsheets save them."""

import datetime
import json

import numpy as np
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st
from scipy import stats

import relib
from relib import ModelError

YEARS = list(range(1995, 2020))
SPEEDS = np.random.default_rng(1).gumbel(24, 3.5, 25).round(1).tolist()
FLOWS = [round(60 * speed - 500, 1) for speed in SPEEDS]  # on both sides of 1,000
DAYS = [datetime.date(1997, 1, 1) + datetime.timedelta(i) for i in range(2191)]  # to 2002
GUSTS = np.random.default_rng(2).gumbel(10, 3, len(DAYS)).round(1).tolist()
fixtures = settings(max_examples=150, suppress_health_check=[HealthCheck.function_scoped_fixture])


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8", **given):
        path = tmp_path / "wind.csv"
        path.write_bytes(text if isinstance(text, bytes) else text.encode(encoding))
        return relib.read_maxima(path, **given)

    return read


def annual(row="{y},{v}", titles="year,speed\n", values=SPEEDS):
    pairs = enumerate(zip(YEARS, values, strict=True), 1)
    rows = (
        row.format(i=i, y=y, v=v, c=str(v).replace(".", ","), n=y + 1, z=(y + 1) % 100)
        for i, (y, v) in pairs
    )
    return titles + "\n".join(rows) + "\n"


def daily(row="{d},{v}", titles="date,gust\n", days=DAYS):
    rows = (
        row.format(d=d, v=v, s=d.toordinal() - 693594) for d, v in zip(days, GUSTS, strict=False)
    )
    return titles + "\n".join(rows) + "\n"


def largest(year_starts=1):
    """Each year's largest gust, by a plain loop."""
    found = {}
    for day, gust in zip(DAYS, GUSTS, strict=True):
        year = day.year if day.month >= year_starts else day.year - 1
        found[year] = max(gust, found.get(year, gust))
    return found


def by_year(maxima):
    return dict(zip(maxima.years.tolist(), maxima.values.tolist(), strict=True))


def changed(cell, at=4):
    return annual(values=[*SPEEDS[:at], cell, *SPEEDS[at + 1 :]])


@fixtures
@given(
    style=st.sampled_from(
        [", .", ",,.", ";.,", "; ,", ";\u202f,", ";'.", "\t,.", "\t.,", "|,.", ",.,", " \xa0,"]
    ),
    quoted=st.booleans(),
    above=st.sampled_from(
        ["", "# Station 12, 40 m\n", "Peak flows 1995-2019\n\n", "Station{s}4711\n", "2020\n"]
    ),
    units=st.sampled_from(["", "-{s}m³/s\n", "(a){s}(m³/s)\n"]),
    below=st.sampled_from(["", "Total{s}24000\n", "\nSource: the river board\n", "{s}\n{s}\n"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "utf-16-be", "utf-32"]),
    newline=st.sampled_from(["\n", "\r\n", "\r", "\r\r\n", "\n\n"]),
)
def test_a_table_reads_alike_however_it_was_saved(
    read, style, quoted, above, units, below, encoding, newline
):
    separator, thousands, decimal = style
    cells = [f"{flow:,}".translate(str.maketrans(",.", thousands + decimal)) for flow in FLOWS]
    cells = [f'"{cell}"' if quoted or separator in cell else cell for cell in cells]
    text = annual("{y}{{s}}{v}", f"{above}Année{{s}}Débit\n{units}", cells) + below
    maxima = read(text.format(s=separator).replace("\n", newline), encoding)
    assert by_year(maxima) == dict(zip(YEARS, FLOWS, strict=True))
    assert maxima.column == "Débit"


@pytest.mark.parametrize(
    ("year", "title", "encoding"),
    [
        ("Année", "Rafale max. (m/s²)", "cp1252"),
        ("Année", "Débit de crue", "mac_roman"),
        ("Jahr", "Böe, größte", "cp850"),
        ("Rok", "Prędkość", "cp1250"),
        ("Год", "Скорость ветра, м/с", "cp1251"),
        ("Έτος", "Ταχύτητα", "cp1253"),
        ("Yıl", "Rüzgâr hızı", "cp1254"),
        ("年", "最大風速（ｍ／ｓ）", "cp932"),
        ("年", "最大風速", "euc_jp"),
        ("年份", "最大风速", "gbk"),
        ("年份", "最大風速", "big5"),
        ("연도", "최대풍속", "cp949"),
        ("ปี", "ความเร็วลม", "utf-8"),
    ],
)
def test_titles_in_any_language(read, year, title, encoding):
    text = annual("{y};{c};{i}{i},5", f"{year};{title};x\n")
    assert read(text, encoding, column=title).values.tolist() == SPEEDS
    with pytest.raises(ModelError) as refusal:
        read(text, encoding)
    assert f"one of {title.replace('²', '2')!r} or 'x'" in str(refusal.value)


DATED = {
    "no titles": (annual(titles=""), None),
    "values first": (annual("{v},{y}", "speed,year\n"), None),
    "a name and a number for the station": (
        annual('"Port A, North",4711,{y},{v}', "name,id,year,v\n"),
        None,
    ),
    "pandas' index": (annual("{i},{y}.0,{v}", ",year,speed\n"), None),
    "blanks": (annual("  {y}   {v:6.1f}", "Year  Max speed (m/s)\n----  -----\n"), None),
    "blanks and decimal commas": (annual("{y} {c}", "Jahr Böe\n"), None),
    "a blank after the comma": (annual("{y}, {v}", "year, speed\n"), None),
    "a closing separator": (annual("{y};{c};", "year;speed;\n"), None),
    "Excel's first line": (annual("{y};{c}", "sep=;\nyear;speed\n"), None),
    "each row in one cell": (annual('"{y},{v}"', '"year,speed"\n'), None),
    "a title on two lines": (annual(titles='year,"Max speed\n(m/s)"\n'), "Max speed (m/s)"),
    "titles in a comment": (annual("{y},{v},{n}.5", "# Made up\n# year,gust,x\n"), "gust"),
    "a title without its unit": (annual("{y},{v},{n}.5", "year,Gust (m/s),x\n"), "gust"),
    "by position": (annual("{y},{n}.5,{v}", ""), 3),
    "semicolons in remarks": (annual("{y},{v},new; checked", "year,speed,note\n"), None),
    "millimetres": (annual(titles="year,mm\n"), None),
    "data": (annual(titles="year,data\n"), "data"),
    "x and y": (annual(titles="x,y\n"), None),
    "remarks": (annual("{y},{v},gauge 2 checked", "year,speed,note\n"), None),
    "one remark": (annual(titles="year,speed,note\n").replace("\n2000,", ",new mast\n2000,"), None),
    "Markdown": (annual("| {y} | {v} |", "| year | speed |\n|---|---|\n"), None),
    "winters": (annual("{y}/{z:02},{v}", "winter,snow\n"), None),
    "winters in full": (annual("{y}-{n},{v}", "winter,snow\n"), None),
    "the day of the peak": (annual("{y},3 March,{v}", "year,when,speed\n"), None),
    "the year and the date": (annual("{y},14/03/{y},{v}", "year,date,speed\n"), None),
    "two-digit years": (annual("{i}/03/{y},{v}").replace("/19", "/").replace("/20", "/"), None),
    "full-width digits": (annual().translate({48 + i: 0xFF10 + i for i in range(10)}), None),
    "facts above": (
        annual(titles="Station,Port A\nLatitude,52.1\nFrom,1995\nyear,speed\n"),
        "speed",
    ),
    "summaries below": (annual() + "Mean,25.3\nMax 1995-2019,40.8\n合計,612\n", None),
    "USGS": (
        annual(
            "USGS\t0333\t{y}-03-00\t\t{v}\t2\t",
            "#\n#\nagency\tsite\tpeak_dt\ttm\tpeak_va\tcd\tx\n5s\t15s\t10d\t6s\t8s\t33s\t4s\n",
        ),
        "peak_va",
    ),
    "JMA": (
        annual(
            "{y},{v},8,1",
            "時刻：2023/09/06 13:25\n\n,北,北,北\n年,風速,風速,風速\n,,品質情報,均質番号\n",
        ),
        "風速",
    ),
    "JMA, two stations": (
        annual("{y},{n}.5,8,{v},8", ",北,北,南,南\n年,風速,風速,風速,風速\n,,品質情報,,品質情報\n"),
        "南 風速",
    ),
}
UNDATED = {
    "bare": annual("{v}", ""),
    "decimal commas": annual("{c}", "speed\n"),
    "a comma in the title too": annual("{c}", "Скорость, м/с\n"),
    "quoted": annual('"{c}"', '"speed"\n'),
    "a title and a unit": annual("{v}", "Port A, 10 m mast\nspeed\nm/s\n"),
    "numbered": annual("{i},{v}", "no,speed\n"),
    "named": annual("storm {i};{c}", "name;speed\n") + "Mean;25,3\n",
    "a bare total": annual("{v}", "speed\n") + f"{sum(SPEEDS):.1f}\n",
}


@pytest.mark.parametrize("name", DATED)
def test_one_row_a_year(read, name):
    text, column = DATED[name]
    assert by_year(read(text, column=column)) == dict(zip(YEARS, SPEEDS, strict=True))


@pytest.mark.parametrize("name", UNDATED)
def test_no_dates(read, name):
    maxima = read(UNDATED[name])
    assert (maxima.values.tolist(), maxima.years) == (SPEEDS, None)


@pytest.mark.parametrize(
    ("row", "titles"),
    [
        ("{y},{v}", ""),
        ("{y} {v}", ""),
        ("15 Jan {y},{v}", ""),
        ("{i},{v}", ""),
        ('{y},"{v:,}"', ""),
        ("{v}", "flow\n"),
        ("{y};{v:_}", ""),
    ],
)
@pytest.mark.parametrize("scale", [1, 40, 80])
def test_whole_numbers(read, row, titles, scale):
    values = [round(scale * speed) for speed in SPEEDS]
    text = annual(row, titles, values).replace("_", " ")
    assert read(text).values.tolist() == values


def test_a_number_may_begin_with_its_decimal_comma(read):
    assert read(annual("{y};,{i}5", "Jahr;Tiefe\n")).values[0] == 0.15


def test_exponents_are_not_dates(read):
    values = [20 + i / 10 for i in range(25)]
    assert read(annual("{v:.2E}", "speed\n", values)).values == pytest.approx(values)


def test_flows_that_look_like_years(read):
    flows = [1900 + round(3 * speed) for speed in SPEEDS]
    tenths = [flow + 0.5 for flow in flows]
    assert read(annual("{c}", "flow\n", tenths)).values.tolist() == tenths
    assert read(annual("{v}", "flow\n", flows)).values.tolist() == flows
    assert by_year(read(annual("{v},{y}", "flow,year\n", flows))) == dict(
        zip(YEARS, flows, strict=True)
    )


@pytest.mark.parametrize("year_starts", [1, 10])
@pytest.mark.parametrize(
    "spelling",
    [
        *(
            "%Y-%m-%d",
            "%Y/%m/%d 00:00",
            "%Y-%m-%dT09:00:00+09:00",
            "%Y.%m.%d.",
            "%Y%m%d",
            "%Y%m%d%H",
        ),
        *("%d/%m/%Y", "%m/%d/%Y", "%d.%m.%Y", "%d-%m-%y", "%m/%d/%y 12:00 AM", "%Y-%m"),
        *(
            "%d-%b-%y",
            "%d %B %Y",
            "%b %d, %Y",
            "%A, %d %B %Y",
            "%d%b%Y",
            "%Y-%b-%d",
            "%b-%y",
            "%B %Y",
        ),
        *(
            "%a %b %d 00:00:00 %Y",
            "%m/%Y",
            "%m.%Y",
            "%Y%m",
            "%YM%m",
            "%Y年%m月%d日",
            "%Y년 %m월 %d일",
        ),
    ],
)
def test_dates_in_any_spelling(read, spelling, year_starts):
    maxima = read(daily(f"{{d:{spelling}}};{{v}}", "when;gust\n"), year_starts=year_starts)
    expected = largest(year_starts)
    if year_starts == 10:  # nine months of the first year, and three of the last
        del expected[1996], expected[2002]
    assert by_year(maxima) == expected


@pytest.mark.parametrize(
    "text",
    [
        daily("{d.year},{d.month},{d.day},{v}", "Year,Month,Day,gust\n"),
        daily("{d.day};{d.month};{d.year};{v}", "Tag;Monat;Jahr;Böe\n"),
        daily("{d.year} {d.month} {d.day} {v}", "year month day gust\n"),
        daily("{d.year},{d:%B},{v}", "ano,mês,rajada\n"),
        daily("{d},{d.year},{d.month},{d.day},{v}", "Date/Time,Year,Month,Day,gust\n"),
        daily("{d} 12:00 {v}", "date time gust\n"),
        daily("  260,{d:%Y%m%d},{v:6}", "Made up, 2003\n\n# STN,YYYYMMDD,  FXX\n\n"),
        daily("{s},{v}"),
        daily("{d:%d %b %Y},{v}")
        .replace("Dec", "déc.")
        .replace("Oct", "Okt")
        .replace("Jan", "янв"),
        daily("{d.year}年{d.month}月,{v}"),
        "date,gust\n" + "".join(reversed(daily(titles="").splitlines(True))),
    ],
    ids=range(11),
)
def test_other_ways_to_give_dates(read, text):
    assert by_year(read(text, year_starts=10)) == {y: largest(10)[y] for y in range(1997, 2002)}


@pytest.mark.parametrize("first", [1020, 2998])
def test_a_simulation_may_have_any_years(read, first):
    rows = (
        f"{y:04}-{m:02}-15,{y + m / 4}\n" for y in range(first, first + 4) for m in range(1, 13)
    )
    assert by_year(read("".join(rows))) == {y: y + 3 for y in range(first, first + 4)}


def test_day_and_month_are_asked_about_only_if_it_matters(read):
    text = annual("03/11/{y},{v}")
    assert read(text).years.tolist() == YEARS
    with pytest.raises(ModelError, match="day and month is ambiguous"):
        read(text, year_starts=10)
    monthly = "".join(f"{m}/1/{y},{y % 100 + m / 4}\n" for y in (2001, 2002) for m in range(1, 13))
    assert by_year(read(monthly)) == {2001: 4, 2002: 5}


def test_an_incomplete_year_is_left_out_and_named(read):
    lines = daily().splitlines(True)
    lines[400:700] = [line.split(",")[0] + ",NA\n" for line in lines[400:700]]
    del lines[1000:1020]
    maxima = read("".join(lines[:-250]))
    assert maxima.years.tolist() == [1997, 1999, 2000, 2001]
    for words in (
        "1998, with 65 of the usual 365 days",
        "2002, with 115 of",
        "'NA' on lines 401, ",
    ):
        assert words in " ".join(maxima.notes)


def test_a_change_to_hourly_readings_loses_no_year(read):
    rows = (
        f"{d} {h}:00,{v}\n"
        for d, v in zip(DAYS, GUSTS, strict=True)
        for h in range(6 if d.year > 1998 else 1)
    )
    assert by_year(read("".join(rows))) == largest()


def test_a_list_of_storms_keeps_its_quiet_years(read):
    storms = [(d, v) for d, v in zip(DAYS, GUSTS, strict=True) if v > 22]
    assert by_year(read("".join(f"{d},{v}\n" for d, v in storms))) == largest()


def test_peaks_of_water_years_may_share_a_calendar_year(read):
    text = annual("{y}-03-14,{v}").replace("2001-03", "2000-11")
    assert read(text).values.tolist() == SPEEDS
    assert read(text, year_starts=10).years.tolist() == [year - 1 for year in YEARS]


@pytest.mark.parametrize("at", [0, 4, 24])
@pytest.mark.parametrize(
    "mark", ["", "NA", "#N/A", "#DIV/0!", "nd", "n.d.", "--", "—", "NaN", "///", "×", "M"]
)
def test_no_value(read, mark, at):
    maxima = read(changed(mark, at))
    assert maxima.values.tolist() == SPEEDS[:at] + SPEEDS[at + 1 :]
    assert f"line {at + 2}." in maxima.notes[0]
    lone = read(annual("{v}", "speed\n", [*SPEEDS[:4], mark, *SPEEDS[5:]]))
    assert len(lone) == 24 and "line 6." in lone.notes[0]


@pytest.mark.parametrize("code", [999.9, -9999, 0, 99.9, -1, -99.99, 32767, 9999, 888.8])
def test_a_code_is_named_and_can_be_left_out(read, code):
    with pytest.warns(RuntimeWarning, match=rf"wind.csv: {code} on line 6 .*missing=\[{code}\]"):
        assert len(read(changed(code))) == 25
    assert read(changed(code), missing=[code]).values.tolist() == SPEEDS[:4] + SPEEDS[5:]


def test_codes_among_daily_values(read):
    text = daily().replace(f"1999-05-05,{GUSTS[854]}", "1999-05-05,-9999")
    with pytest.warns(RuntimeWarning, match="-9999 on line 856"):
        read(text)
    assert by_year(read(text.replace("-9999", "0"))) == largest()  # a calm day is no code


@pytest.mark.parametrize(
    ("text", "doubt"),
    [
        (daily("{v}", "gust\n"), "2,191 values are unlikely to be annual maxima"),
        (annual("{i},{v}", "month,speed\n"), "no years were found in 'month'"),
        (annual("{y};1.2{i:02}", "Jahr;Q\n"), "'1.201' was taken to mark decimals"),
        (annual() + "\nyear,speed\n" + annual(titles=""), "the same dates come again"),
        (annual("{v}", "speed\nabout 24.1\n"), "'about 24.1', was taken for a title"),
        (annual().replace("1995", "l995"), "'l995,25.2', was taken for a title"),
        (annual().replace("1995,25.2", "l99S;2S.z"), "line 2, 'l99S;2S.z', was taken"),
        (annual().replace("1995,25.2", "oops,??"), "line 2, 'oops,"),
        (annual(titles="").replace("1995,25.2", "l99S 2S.z"), "line 1, 'l99S 2S.z'"),
        (annual("{v}", "speed\nxy24z\n"), "line 2, 'xy24z'"),
        (annual("{y}\t1,2{i:02}", "year\tQ\n"), "'1,201' was taken to mark decimals"),
        (changed("mast fell"), "'mast fell' on line 6"),
        (annual() + ",612.3\n", "no date: line 27"),
        (annual() + "2019,30.5\n", "more than one in 2019"),
        (
            annual("A,{y},{v}", "site,year,v\n") + annual("B,{y},{v}", ""),
            "the same dates come again",
        ),
        (daily("10381,{d},{v}\n10384,{d},1{v}", "id,date,v\n"), "the same dates come again"),
    ],
    ids=range(16),
)
def test_a_doubt_is_a_warning_and_a_note(read, text, doubt):
    with pytest.warns(RuntimeWarning, match=doubt):
        maxima = read(text, column="v" if ",v\n" in text else None)
    assert doubt.lower() in " ".join(maxima.notes).lower()


@pytest.mark.parametrize(
    ("text", "given", "cause"),
    [
        (changed("22.7 ]"), {}, r"line 6: '22.7 \]'.*missing=\['\]'\]"),
        (changed(">40", 0), {}, "line 2: '>40'"),
        (changed("24.1¹"), {}, "line 6: '24.1¹'"),
        (changed("24-Jan"), {}, "line 6: '24-Jan'"),
        (changed("1e999"), {}, "line 6"),
        (changed('"22,7"'), {}, "line 6: '22,7' is not a number like the rest"),
        (annual("{y},{v} m/s"), {}, "line 2: '25.2 m/s' is not a number"),
        (daily("{d:%y/%m/%d},{v}"), {}, "the years are ambiguous; give them four digits"),
        (daily("{d.year} {d:%b} {v}", ""), {"year_starts": 10}, 'title it "month"'),
        (annual("{y},3,{v}", "year,month,v\n").replace("1999", ""), {}, "line 6: the date"),
        (annual("平成{i}年,{v}", "年,風速\n"), {"year_starts": 4}, "needs dates"),
        (changed("22,7"), {}, "line 6 has 3 cells"),
        (annual("{y},{c}"), {}, "line 2 has more cells than"),
        (
            annual("{y} {v} {n}.5", "").replace(f"1999 {SPEEDS[4]}", "1999"),
            {"column": 2},
            "line 5 has 2",
        ),
        (annual().replace("1999", "l999"), {}, "line 6: the date"),
        (annual("{y},{v},{n}.5", "year,gust,mean\n"), {}, "one of 'gust' or 'mean'"),
        (
            annual("{y},{v},{n}.5", "year,v,v\n"),
            {"column": "v"},
            "a position for 'v': column 2",
        ),
        (annual(), {"column": "wind"}, "no column 'wind'.*'speed'"),
        (annual(), {"column": "year"}, "part of the date"),
        (annual(), {"column": 0}, "counted from 1"),
        (annual(), {"year_starts": 13}, "year_starts"),
        (annual(), {"missing": [None]}, "missing must be"),
        (annual("{y},NA"), {}, "no column of values"),
        (daily("{d.year},{v}"), {"year_starts": 10}, "needs months"),
        (
            f"year,{','.join(map(str, YEARS))}\nspeed,{','.join(map(str, SPEEDS))}",
            {},
            "along a row",
        ),
        ("", {}, "no row of numbers"),
        (b"PK\x03\x04\x14\0", {}, "save it as CSV"),
        (b"\xd0\xcf\x11\xe0" + b"\0a" * 99, {}, "save it as CSV"),
        ("<html><td>24.1</td>", {}, "save it as CSV"),
        ("1\n" * 2_000_001, {}, "2,000,000 lines"),
    ],
    ids=range(30),
)
def test_refused(read, text, given, cause):
    with pytest.raises(ModelError, match=cause):
        read(text, **given)


def test_a_huge_file_is_refused_unread(tmp_path):
    with open(tmp_path / "huge.csv", "wb") as file:
        file.truncate(50 * 10**6 + 1)
    with pytest.raises(ModelError, match="huge.csv.*50 MB"):
        relib.read_maxima(tmp_path / "huge.csv")


def test_fit_takes_the_result_as_it_is(read):
    expected = stats.gumbel_r.ppf(0.98, *stats.gumbel_r.fit(list(largest().values())))
    assert relib.fit(read(daily()), relib.Gumbel).return_level(50) == pytest.approx(expected)


def test_the_result_shows_as_a_table_in_which_markup_stays_text(read):
    maxima = read(changed("NA").replace("speed", "<b>speed</b>"))
    assert "&lt;b&gt;speed" in maxima._repr_html_() and "<b>" not in maxima._repr_html_()
    assert "1995 to 2019" in repr(maxima) and "'NA' on line 6" in repr(maxima)
    assert json.loads(json.dumps(maxima.to_dict()))["values"] == list(maxima)


@pytest.mark.filterwarnings("ignore:wind.csv")
@fixtures
@given(
    name=st.sampled_from(sorted(DATED)),
    at=st.floats(0, 1),
    junk=st.text('019.,;-/e"# \t\n²(', max_size=4),
)
def test_damage_gives_values_or_a_message(read, name, at, junk):
    text, column = DATED[name]
    cut = int(at**2 * len(text))
    try:
        maxima = read(text[:cut] + junk + text[cut + 2 :], column=column)
    except ModelError as error:
        assert str(error).startswith("wind.csv: ")
    else:
        assert len(maxima) >= 22 or maxima.notes


# Made-up values, in layouts like those that the agencies use.
AGENCIES = {
    "NOAA": (
        '"US0001","PORT A, MT US","{d}","47.4","{v}",",,W","3.1"',
        '"STATION","NAME","DATE","LATITUDE","WSF5","WSF5_ATTRIBUTES","AWND"\n',
        "WSF5",
    ),
    "Germany": (
        "  433;{d:%Y%m%d};   10;{v:6};-999;eor",
        "STATIONS_ID;MESS_DATUM;QN_3;  FX;  FM;eor\n",
        "FX",
    ),
    "Britain": (
        "   {d.year} {d.month:3} {d.day:3} {v:6}     ---    85.0*",
        "Port A\nLocation: 450900E 207200N, Lat 51.761 Lon -1.262, 63 metres amsl\n"
        "Estimated data is marked with a * after the value.\n"
        "   yyyy  mm  dd   gust      af    rain\n                   m/s    days      mm\n",
        "gust",
    ),
    "British rivers": (
        "{d},{v}",
        "file,timestamp,2023-01-01T10:00:00\nstation,id,39001\nstation,name,Port A\n"
        "dataType,units,m3/s\ndata,first,1997-01-01\ndata,last,2002-12-31\n",
        None,
    ),
    "Australia": (
        "IDC0009,066062,{d.year},{d:%m},{d:%d},{v},1,Y",
        "Product code,Station number,Year,Month,Day,Rain (millimetres),Period,Quality\n",
        None,
    ),
    "Sweden": (
        "{d};06:00:00;{v};G;;",
        "Stationsnamn;Stationsnummer;Mäthöjd\nPort A;98210;10.0\n\n"
        "Tidsperiod (fr.o.m);Tidsperiod (t.o.m);Höjd;Latitud\n"
        "1961-01-01 00:00:00;1990-12-31 23:59:59;44.0;59.34\n"
        "1991-01-01 00:00:00;2020-12-31 23:59:59;43.0;59.34\n\n"
        "Datum;Tid (UTC);Byvind;Kvalitet;;Tidsutsnitt:\n",
        "Byvind",
    ),
    "runoff centre": (
        "{d};--:--;{v:10.2f}",
        "# Unit: m³/s\n# DATA\nYYYY-MM-DD;hh:mm; Value\n",
        None,
    ),
    "Brazil": (
        "{d:%Y/%m/%d};0000 UTC;{v};",
        "CODIGO (WMO):;A701\nLATITUDE:;-23,49\nALTITUDE:;785,6\nDATA DE FUNDACAO:;25/07/96\n"
        "Data;Hora UTC;VENTO, RAJADA MAXIMA (m/s);\n",
        None,
    ),
    "buoy": (
        "{d:%Y %m %d} 00 50 {s} {v}",
        "#YY  MM DD hh mm WDIR GST\n#yr  mo dy hr mn degT m/s\n",
        "GST",
    ),
    "USGS daily": (
        "USGS\t0333\t{d}\t{v}\tA",
        '# "Provisional\nagency_cd\tsite_no\tdatetime\t12_00060\t12_cd\n5s\t15s\t20d\t14n\t10s\n',
        None,
    ),
    "France": (
        "75114001;PORT-A;48.82;{d:%Y%m%d};{v};1",
        "NUM_POSTE;NOM_USUEL;LAT;AAAAMMJJ;FXI;QFXI\n",
        None,
    ),
    "every cell quoted": ('"{d}","{v}"', '"date","gust"\n', None),
    "blanks after the commas": ('"Port A, North", {d}, {v}', "station, date, gust\n", None),
    "a starred name": ("**A**,{d},{v}", "station,date,gust\n", None),
    "start and end": ("{d} 09:00,{d} 21:00,{v}", "from,to,gust\n", None),
    "year and day of the year": ("{d.year},{d:%j},{v}", "YEAR,DOY,gust\n", None),
}


@pytest.mark.parametrize("name", AGENCIES)
def test_agencies_layouts(read, name):
    row, titles, column = AGENCIES[name]
    assert by_year(read(daily(row, titles), column=column)) == largest()
