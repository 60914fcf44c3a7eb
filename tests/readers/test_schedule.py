import io

import numpy as np
import pandas as pd
import pytest

from fadeout import FadeoutError
from fadeout.readers.schedule import read_schedule

TERMS = ((5, 1), (40.5, 0.25), (60, 0))
ROWS = "5,1\n40.5,0.25\n60,0\n"
TABLE = f"start,factor\n{ROWS}"
FRAME = pd.DataFrame(TERMS, columns=["start", "factor"])


def workbook():
    content = io.BytesIO()
    FRAME.to_excel(content, index=False)
    return content.getvalue()


@pytest.mark.parametrize(
    "content",
    [
        TABLE,
        ROWS,
        ROWS.replace(",", " "),
        TABLE.encode("utf-16"),
        TABLE.encode("utf-8-sig"),
        "Terms of 2024\n\n" + TABLE.replace(",", ";").replace(".", ","),
        "Factor,name,Start (days)\n1,term,5\n0.25,holiday,40.5\n0,closed,60\n",
        FRAME.to_csv(),
        pd.DataFrame(TERMS).to_csv(),
        pytest.param(workbook(), id="workbook"),
    ],
)
def test_files(save, content):
    assert read_schedule(save(content), cycle=61) == TERMS


@pytest.mark.parametrize(
    "source", [TERMS, np.array(TERMS), FRAME, FRAME[["factor", "start"]], pd.DataFrame(TERMS)]
)
def test_objects(source):
    assert read_schedule(source) == TERMS


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (TABLE + "50,1\n", "line 5: the start 50 comes after 60. Sort"),
        (TABLE + "60,1\n", "line 5: the start 60 is given twice"),
        (TABLE + "70,1\n", "line 5: the start 70 is not before the end of the cycle, 70"),
        (TABLE + "65,-1\n", "line 5: the factor is -1"),
        (TABLE + "65,\n", "line 5: the factor is missing"),
        (TABLE + "65,half\n", "line 5: the factor 'half' is not a number"),
        ("-1,1\n" + ROWS, "line 1: the start is -1"),
        ("0,0\n5,0\n", "every factor is 0"),
        ("0;1,125\n5;1\n", "line 1: .*decimals or thousands. Write it"),
        ("1,2,term\n5,3\n9,4\n", "line 1: this row is unlike"),
        ("0,1,5\n7,0,5\n", "line 1: .*add a header"),
        ("level,day\n" + ROWS, "has the columns 'level', 'day'"),
        ("start,end,factor\n10,20,0.5\n", "has a column 'end', but each factor holds until"),
    ],
)
def test_refusals_name_the_file_and_line(save, content, message):
    with pytest.raises(FadeoutError, match=rf"terms\.csv: {message}"):
        read_schedule(save(content, "terms.csv"), cycle=70)


@pytest.mark.parametrize(
    ("source", "message"),
    [
        ([], "is empty"),
        (3, "row 1: give pairs"),
        ([(0, 1), (1, 2, 3)], "row 2: give pairs"),
        ([(0, 1), (5, np.nan)], "row 2: the factor is missing"),
        ([(5, 1), (0, 2)], "row 2: the start 0 comes after 5"),
    ],
)
def test_refusals_of_objects(source, message):
    with pytest.raises(FadeoutError, match=f"The schedule: {message}"):
        read_schedule(source)
