"""Contact lists that keep their times."""

import networkx as nx
import numpy as np
import pandas as pd
import pytest

from fadeout import FadeoutError, read_network
from fadeout.networks.mixing import rewire
from fadeout.networks.spec import NetworkSpec
from fadeout.networks.surrogate import matched_surrogate
from fadeout.readers.load import network_of

DAY = 86_400
PAIRS = ["Al,Bo", "Bo,Cy", "Bo,Al", "Cy,Di"]
SECONDS = {"timed": True, "time_unit": "seconds"}


def log(times, header="time,source,target"):
    return "\n".join([header, *(f"{t},{pair}" for t, pair in zip(times, PAIRS, strict=True))])


@pytest.mark.parametrize("directed", [False, True])
@pytest.mark.parametrize("weighted", [False, True])
@pytest.mark.parametrize("as_frame", [False, True])
def test_contacts_add_up_to_the_summed_network(tmp_path, directed, weighted, as_frame):
    rng = np.random.default_rng(0)
    columns = {"time": 20 * rng.integers(9000, 9200, 400), "weight": rng.integers(4, size=400) / 3}
    frame = pd.DataFrame(columns | {end: rng.integers(9, size=400) for end in ("from", "to")})
    frame.to_csv(tmp_path / "log.csv", index=False)
    source = frame if as_frame else tmp_path / "log.csv"
    options = {"directed": directed, "weighted": weighted, "where": "to != 3"}
    summed, _ = read_network(source, repeats="sum", **options)
    timed, _ = read_network(source, **SECONDS, **options)
    assert summed.contacts is None
    for part in ("indptr", "indices", "weights", "labels"):
        assert np.array_equal(getattr(timed, part), getattr(summed, part))

    contacts = timed.contacts
    kept = frame[(frame["to"] != 3) & (frame["to"] != frame["from"])]
    kept = kept[kept["weight"] > 0] if weighted else kept
    rows = zip(contacts.starts, contacts.sources, contacts.targets, strict=True)
    found = [(round((t + 2) * DAY), int(timed.labels[u]), int(timed.labels[v])) for t, u, v in rows]
    assert found == sorted(zip(kept["time"], kept["from"], kept["to"], strict=True))
    total = np.zeros((9, 9))
    np.add.at(total, (contacts.sources, contacts.targets), contacts.weights)
    assert np.allclose(total if directed else total + total.T, summed.rate_matrix().toarray())
    assert contacts.sources.dtype == contacts.targets.dtype == np.int32


@pytest.mark.parametrize(
    ("times", "options"),
    [
        ([8, 9, 11, 47], {"time_unit": "hours"}),
        ([60 * (48 + hour) for hour in (8, 9, 11, 47)], {"time_unit": "minutes"}),
        ([1_711_324_800 + 3600 * hour for hour in (8, 9, 11, 47)], {"time_unit": "seconds"}),
        ([45_376 + hour / 24 for hour in (8, 9, 11, 47)], {"time_unit": "days"}),
        (["2024-03-25 08:00", "2024-03-25T09:00:00", "2024/03/25 11:00", "2024-3-26 23:00"], {}),
        (["25.03.2024 08:00", "25.03.2024 09:00", "25.03.2024 11:00", "26.03.2024 23:00"], {}),
        (["3/25/24 8:00 AM", "3/25/24 9:00 AM", "3/25/24 11:00 AM", "3/26/24 11:00 PM"], {}),
        (["1 Mar 2024 8:00", "01-MAR-24 9:00", "March 1st 2024 11:00", "2 March 2024 23:00"], {}),
        (
            ["01/03/2024 08:00", "01/03/2024 09:00", "01/03/2024 11:00", "02/03/2024 23:00"],
            {"date_order": "dmy"},
        ),
        (
            [f"2024-03-30T{hour}:00+01:00" for hour in ("08", "09", "11")]
            + ["2024-04-01 00:00 +0200"],
            {},
        ),
    ],
)
def test_every_spelling_gives_the_same_times(read, times, options):
    contacts = read(log(times), timed=True, **options).network.contacts
    assert 24 * contacts.starts == pytest.approx([8, 9, 11, 47])
    assert (24 * contacts.step, contacts.days) == (pytest.approx(1), 2)


@pytest.mark.parametrize(
    ("content", "options"),
    [
        (log(["2024-03-01,08:00"] * 3 + ["2024-03-02,09:00"], "date,time,from,to"), {}),
        (
            log(["1,08:00"] * 3 + ["2,09:00"], "day,time,from,to"),
            {"time_column": "day+time", "time_unit": "days"},
        ),
        (log([8, 8, 8, 33], "hr,from,to"), {"time_column": "hr", "time_unit": "hours"}),
        ("8 1 2\n8 2 3\n8 2 1\n33 3 4\n", {"time_column": 1, "time_unit": "hours"}),
        ("1 2 8\n2 3 8\n2 1 8\n3 4 33\n", {"time_column": 3, "time_unit": "hours"}),
        (
            "% sym positive\n1 2 1 864028800\n2 3 1 864028800\n2 1 1 864028800\n3 4 1 864118800\n",
            {"time_unit": "seconds"},
        ),
    ],
)
def test_the_time_column_is_found_or_named(read, content, options):
    network = read(content, timed=True, **options).network
    assert 24 * network.contacts.starts == pytest.approx([8, 8, 8, 33])
    assert (network.nodes, network.edges) == (4, 3)


def test_weights_are_the_column_that_is_not_the_time(read):
    rows = "".join(f"{20 * t} {t % 7} {t % 7 + 1 + t % 3} 0.5\n" for t in range(1, 60))
    assert set(read(rows, weighted=True, **SECONDS).network.contacts.weights) == {0.5}


@pytest.mark.parametrize("zone", [None, "Africa/Blantyre"])
def test_a_frame_of_timestamps(zone):
    times = pd.to_datetime(["2024-03-01 06:00", "2024-03-02 12:00"]).tz_localize(zone)
    frame = pd.DataFrame({"seen": times, "source": [1, 2], "target": [2, 3]})
    assert read_network(frame, timed=True)[0].contacts.starts.tolist() == [0.25, 1.5]


@pytest.mark.parametrize(
    ("times", "step", "days"),
    [
        (["2024-03-01", "2024-03-04", "2024-03-04", "2024-03-09"], 1, 9),
        (["2024-03-01", "2024-03-08", "2024-03-08", "2024-03-22"], 7, 28),
        ([20240228, 20240229, 20240301, 20240301], 1, 3),
        (["08:00", "08:10", "08:25", "23:55"], 5 / 1440, 1),
    ],
)
def test_a_row_lasts_one_tick_of_the_clock(read, times, step, days):
    contacts = read(log(times), timed=True).network.contacts
    assert (contacts.step, contacts.days) == (pytest.approx(step), days)


def test_a_restarted_sensor_keeps_its_step(read):
    times = [*range(0, 400, 20), *range(DAY + 7, DAY + 400, 20)]
    rows = "".join(f"{time},Al,Bo\n" for time in times)
    assert read(f"t,from,to\n{rows}", **SECONDS).network.contacts.step == 20 / DAY


@pytest.mark.parametrize(
    ("content", "options", "message"),
    [
        ("Al,Bo\nBo,Cy\n", SECONDS, "no column of times"),
        ("Al,Bo,40\nBo,Cy,20\n", SECONDS, "Give --time-column 3. If none does, leave out --timed"),
        (log([1, 2, 3, 4]), {"timed": True}, "plain numbers.*Give --time-unit seconds, minutes"),
        (log([1, 2, "", 4]), SECONDS, "line 4: the time is missing"),
        (log([1, 2, "soon", 4]), SECONDS, "line 4: the time 'soon' is not a number"),
        (log([5, 5, 5, 5]), SECONDS, "same time in every row"),
        (log([1.7e12] * 4), SECONDS, "line 2: .*milliseconds"),
        (log(["1,2"] * 4, "day,time,from,to"), SECONDS, "--time-column day or --time-column time"),
        (log(["1,2"] * 4, "t,u,from,to"), SECONDS | {"time_column": "t+u"}, "not a day and a time"),
        (log([1, 2, 3, 4]), SECONDS | {"time_column": "source"}, "holds nodes"),
        (log([1, 2, 3, 4]), SECONDS | {"repeats": "max"}, "leave out repeats: max"),
        (log([1, 2, 3, 4]), {"time_unit": "days"}, "give --timed too"),
        (log(["01/03/2024"] * 4), {"timed": True}, "line 2: .*1 March 2024 or 3 January 2024"),
        (log([f"24-03-{day}" for day in (11, 12, 13, 14)]), {"timed": True}, "--date-order ymd"),
        (log(["25/03/2024", "03/26/2024"] * 2), {"timed": True}, "line 3: .*one order"),
        (log(["2024-02-28", "2024-02-30"] * 2), {"timed": True}, "line 3: .*not a date"),
        (log(["2024-02-28", "08:00"] * 2), {"timed": True}, "line 3: .*has a date"),
        ("0 1\n1 0\n", SECONDS | {"format": "matrix"}, "no times.*leave out --timed"),
    ],
)
def test_refusals(read, content, options, message):
    with pytest.raises(FadeoutError, match=message):
        read(content, **options)


def test_a_graph_has_no_times():
    with pytest.raises(FadeoutError, match="has no times"):
        read_network(nx.path_graph(3), timed=True)


@pytest.mark.parametrize(
    "change", [{"surrogate": True}, {"weight_cv": 1}, {"swaps": 5}, {"assortativity": 0.1}]
)
def test_a_spec_cannot_replace_timed_contacts(change):
    with pytest.raises(ValueError, match=f"{next(iter(change))} would replace them"):
        NetworkSpec(file="log.csv", timed=True, **change)


def test_timed_contacts_take_node_rates_but_no_new_edges(save):
    rows = "".join(f"{t},{t},{(t + 1 + t % 3) % 30}\n" for t in range(30))
    spec = NetworkSpec(file=save(f"t,from,to\n{rows}"), cv_infectiousness=0.5, **SECONDS)
    network = network_of(spec, 0)
    assert len(network.contacts.starts) == 30
    with pytest.raises(FadeoutError, match="without timed"):
        matched_surrogate(network, 0)
    with pytest.raises(FadeoutError, match="without timed"):
        rewire(network, np.random.default_rng(0), swaps=2)


@pytest.mark.parametrize(
    ("name", "days"),
    [
        ("hospital_lyon_contacts.dat", 5),
        ("primaryschool.csv", 2),
        ("highschool_2012.csv", 9),
        ("out.sociopatterns-infectious", 1),
    ],
)
def test_published_lists(shared_networks, name, days):
    path = shared_networks.parent / "contacts" / f"{name}.gz"
    contacts = read_network(path, **SECONDS)[0].contacts
    assert (contacts.days, contacts.step) == (days, 20 / DAY)
