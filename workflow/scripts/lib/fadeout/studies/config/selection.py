"""Which figures and studies a run builds."""

from collections.abc import Collection
from dataclasses import dataclass

from fadeout.errors import InputError
from fadeout.studies.config.catalogue import Exhibit
from fadeout.studies.config.prevalence_line import LINE
from fadeout.studies.config.schema import Config
from fadeout.support.validation import not_one_of


@dataclass(frozen=True)
class Selection:
    exhibits: list[Exhibit]
    #: Studies that get a plot of their own, because no selected figure draws them.
    studies: list[str]
    remarks: list[str]


def select(config: Config, exhibits: list[Exhibit], overridden: Collection[str]) -> Selection:
    """`overridden` holds the studies that the command line's configs name.

    Without `run`, a config that brings new studies runs those alone, and any other runs all.
    """
    papers = {exhibit.paper for exhibit in exhibits}
    for name in config.studies.keys() & {"all", *papers}:
        raise InputError(f"studies.{name}: `run` uses that name already. Rename the study.")
    drawn = {study for exhibit in exhibits for study in exhibit.studies}
    own = [study for study in config.studies if study not in drawn]
    remarks = []

    wanted = config.run or [study for study in own if study in overridden]
    if wanted and not config.run:
        remarks.append("Running your own studies only; `run: all` adds the papers' figures.")
    known = {"all", *papers, *config.studies, *(exhibit.name for exhibit in exhibits)}
    for name in wanted:
        if name not in known:
            raise InputError(f"config.run: {not_one_of('study, paper or figure', name, known)}")
    if not wanted or "all" in wanted:
        wanted = [*wanted, *papers, *own]

    chosen = []
    for exhibit in exhibits:
        if exhibit.paper not in wanted and exhibit.name not in wanted:
            continue
        if absent := [study for study in exhibit.studies if study not in {*config.studies, LINE}]:
            remarks.append(f"Leaving out {exhibit.name}: the config has no study {absent[0]}.")
        else:
            chosen.append(exhibit)
    covered = {study for exhibit in chosen for study in exhibit.studies}
    studies = [study for study in config.studies if study in wanted and study not in covered]
    return Selection(chosen, studies, remarks)
