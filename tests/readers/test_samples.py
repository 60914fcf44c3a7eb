import pandas as pd
import pytest

from fadeout.errors import InputError
from fadeout.readers.samples import read_samples

KEYS = ("r0", "period_days", "prevalence", "strategy")
ROWS = [{"r0": 1.5, "period_days": 7}, {"r0": 2.25, "period_days": 8.5}]


def read(tmp_path, text, encoding="utf-8"):
    (path := tmp_path / "posterior.csv").write_bytes(text.encode(encoding))
    return read_samples(path, KEYS).rows


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "text",
    [
        "r0,period_days\n1.5,7\n2.25,8.5",
        "R0, Period days\r\n1.5, 7\r\n\r\n2.25, 8.5\r\n",
        '"","r0","period.days"\n"1",1.5,7\n"2",2.25,8.5\n',
        "Unnamed: 0,chain,draw,r0,period_days\n0,0,0,1.5,7\n1,0,1,2.25,8.5\n",
        "# model = sis\nlp__,r0,period_days\n# Adapted\n-7.2,1.5,7\n-8.1,2.25,8.5\n# 1 s\n",
        "r0,period_days,.chain,.iteration,.draw\n1.5,7,1,1,1\n2.25,8.5,1,2,2\n",
        "r0;period_days\n1,5;7\n2,25;8,5\n",
        "r0\tperiod_days\t\n1.5\t7\t\n2.25e0\t8.5\t\n",
        '"r0" "period_days"\n"1" 1.5 7\n"2" 2.25 8.5\n',
        "Posterior of the ward\nr0,period_days\n1.5,7\n2.25,8.5\n",
    ],
)
def test_as_people_save_it(tmp_path, text, encoding):
    assert read(tmp_path, text, encoding) == ROWS


def test_a_workbook(tmp_path):
    pd.DataFrame(ROWS).to_excel(tmp_path / "posterior.xlsx")
    assert read_samples(tmp_path / "posterior.xlsx", KEYS).rows == ROWS


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("r0\n1.5\n1.5\n2\n", [1.5, 1.5, 2]),
        ("r0\n1,5\n2,25\n", [1.5, 2.25]),
        ("prevalence\n20%\n12.5 %\n", ["20.0%", "12.5%"]),
        ("strategy\ndegree\nrandom\n", ["degree", "random"]),
    ],
)
def test_one_column(tmp_path, text, values):
    assert [value for row in read(tmp_path, text) for value in row.values()] == values


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("r0,weight\n1.5,1\n", "unknown column 'weight'"),
        ("r0,period_day\n1.5,1\n", "Did you mean 'period_days'"),
        ("r0,period_days (hours)\n1.5,1\n", "unknown column"),
        ("r0,R0\n1.5,2\n", "two columns for r0"),
        ("1.5,7\n2,8\n", "no header"),
        ("r0,period_days\n1.5,7\n2,NA\n", "line 3: the period_days is missing"),
        ("r0,period_days\n1.5,7\n2\n", "line 3: the period_days is missing"),
        ("r0,period_days\n1.5,7\ntwo,8\n", "line 3: the r0 'two' is not a number"),
        ("r0,x\n1.5,0.3\n", "column 'x' names no parameter"),
        ("r0,\n1.5,0.3\n", "column 2 names no parameter"),
        ("r0\n", "no rows"),
    ],
)
def test_what_is_unclear_is_refused(tmp_path, text, message):
    with pytest.raises(InputError, match=f"posterior.csv.*{message}"):
        read(tmp_path, text)
