"""A user's files, through the same call that the workflow makes."""

import numpy as np
import pytest
from scipy import sparse

from fadeout.errors import InputError
from fadeout.imitation.scenario import ImitationScenario
from fadeout.imitation.simulate import simulate
from fadeout.imitation.waves import first_wave
from fadeout.methods.problem import Execution
from fadeout.networks.spec import NetworkSpec
from fadeout.readers.load import network_of
from fadeout.studies.models.vaccination import VaccinationParameters
from fadeout.studies.models.vaccination_point import compute

PATH_MATRIX = ",a,b,c,d\na,.7,.3,0,0\nb,.1,.5,.4,0\nc,0,.2,.2,.6\nd,0,0,.1,.9\n"
TRIPS = "source,target,weight\nKöln,Bonn,100\nBonn,Köln,150\nBrühl,Köln,20\n"
TRIP_OPTIONS = {"directed": True, "weighted": True}


@pytest.fixture
def run(tmp_path):
    def run(network, options, people=None, encoding="utf-8", **parameters):
        (tmp_path / "travel.csv").write_text(network, encoding="utf-8")
        if people is not None:
            (tmp_path / "people.csv").write_text(people, encoding=encoding)
            parameters["populations"] = str(tmp_path / "people.csv")
        spec = NetworkSpec(file=str(tmp_path / "travel.csv"), **options)
        point = VaccinationParameters(**{"years": 20} | parameters)
        return compute(point, spec, network_of(spec, 0), Execution()).values

    return run


def test_a_flux_matrix_file_gives_the_reference_path(run):
    values = run(PATH_MATRIX, {"format": "matrix"}, flux="fractions")
    measured = 365 * values["first_peak_year"], values["first_peak"], values["first_wave_incidence"]
    assert measured == pytest.approx((4136.79, 0.0116500, 0.081387), rel=1e-4)
    assert set(VaccinationParameters.RESULTS) <= set(values)


@pytest.mark.parametrize(
    ("people", "encoding"),
    [
        ("node,population\nKöln,1000\nBrühl,50\nBonn,300\nUlm,9\n", "utf-8"),
        (
            "Census\r\nPopulation;Name\r\n300,0;Bonn\r\n9;Ulm\r\n1.000,0;Köln\r\n50;Brühl\r\n",
            "utf-16",
        ),
    ],
)
def test_commuters_and_populations_are_matched_by_name(run, people, encoding):
    values = run(TRIPS, TRIP_OPTIONS, people, encoding, flux="commuters")
    flux = sparse.csr_array([[0.9, 0.1, 0], [0.5, 0.5, 0], [0.4, 0, 0.6]])
    expected = first_wave(simulate(flux, ImitationScenario(years=20), np.array([1000.0, 300, 50])))
    assert values["first_peak"] == pytest.approx(expected.peak, rel=1e-4)
    assert "Left out 1 place that the network lacks: 'Ulm'" in values["notes"]


@pytest.mark.parametrize(
    ("people", "message"),
    [
        ("node,population\nKöln,1000\nBonn,300\n", "no row for 1 node.*Brühl"),
        ("node,population\nKöln,1000\nBrühl,0\nBonn,300\n", "'Brühl' has no residents"),
        ("node,population\nKöln,1000\nBrühl,-5\nBonn,300\n", "line 3"),
        ("node,area\nKöln,1000\nBrühl,5\nBonn,300\n", "no column named population"),
    ],
)
def test_bad_populations_are_refused(run, people, message):
    with pytest.raises(InputError, match=f"people.csv.*{message}"):
        run(TRIPS, TRIP_OPTIONS, people, flux="commuters")


def test_unused_weights_and_a_missing_wave_are_noted(run):
    values = run(TRIPS, TRIP_OPTIONS, beta=0.05)
    assert "does not use the network's weights" in values["notes"]
    assert "No wave" in values["notes"]
    assert values["peaks"] == 0


@pytest.mark.parametrize(
    ("network", "parameters"), [({"cv_susceptibility": 0.2}, {}), ({}, {"flux": "fractions"})]
)
def test_a_network_that_the_model_cannot_use_is_refused_before_any_job(network, parameters):
    with pytest.raises(InputError):
        VaccinationParameters(**parameters).check(NetworkSpec(family="growth", nodes=9, **network))
