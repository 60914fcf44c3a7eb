"""The kinds of study, by the name that a study's `model` key gives."""

from fadeout.studies.models.parameters import Parameters
from fadeout.studies.models.sis import SisParameters
from fadeout.studies.models.vaccination import VaccinationParameters

MODELS: dict[str, type[Parameters]] = {
    "sis": SisParameters,
    "vaccination": VaccinationParameters,
    "network": Parameters,
}
