"""The top level of a config."""

import re
from collections.abc import Mapping
from typing import Any

from pydantic import BaseModel, ConfigDict, Field, field_validator

from fadeout.support.validation import as_mapping, is_null, validate

#: Study names become file names and reach the shell that starts each job.
STUDY_NAME = r"[A-Za-z0-9][A-Za-z0-9_-]{0,79}"
_PGP_URL = (
    "https://raw.githubusercontent.com/networkit/networkit/"
    "17427915b5b8d39fdd602e5247cd96bb8138d79c/input/PGPgiantcompo.graph"
)


class Config(BaseModel):
    model_config = ConfigDict(frozen=True, allow_inf_nan=False)

    seed: int = Field(1, ge=0, description="the seed from which all others are derived")
    run: list[str] | None = Field(
        None, min_length=1, description="only these studies, papers or figures, or `all`"
    )
    data: str = Field("data", description="a folder of input files")
    smoke: bool = Field(False, description="stamp the figures and claims as a test")
    batch_seconds: float = Field(40.0, gt=0, description="processor seconds to pack into one job")
    checkpoint_seconds: float = Field(60.0, gt=0, description="seconds between checkpoints")
    threads: int = Field(8, ge=1, le=1024, description="the most threads for one job")
    pgp_url: str = Field(_PGP_URL, pattern="^https?://", description="what `download_pgp` fetches")
    pgp_sha256: str = Field(
        "ee6a0508db1686d237b6646bf12b8e33232fbf17699cf26ebc45f7898090903b",
        description="the checksum that this file must have",
    )
    studies: dict[str, Any] = Field({}, description="the studies, by name")

    @field_validator("run", mode="before")
    @classmethod
    def _names(cls, run: Any) -> list[str]:
        names = run if isinstance(run, list | tuple) else str(run).split(",")
        return [str(name).strip() for name in names]

    @field_validator("studies", mode="before")
    @classmethod
    def _safe_names(cls, studies: Any) -> dict[str, Any]:
        if not isinstance(studies, Mapping):
            raise ValueError("expected `name:` lines, each with its study indented below it.")
        for name in studies:
            if not re.fullmatch(STUDY_NAME, str(name)):
                raise ValueError(
                    f"{name!r} cannot name a study. Use up to 80 of the letters A to Z, digits, "
                    "_ and -, starting with a letter or digit."
                )
        return {str(name): block for name, block in studies.items() if not is_null(block)}


def check_config(raw: Mapping[str, Any]) -> Config:
    return validate(Config, as_mapping(raw, "config"), "config")


def named_studies(raw: Mapping[str, Any]) -> set[str]:
    """The studies that a config names, before it has been checked."""
    studies = raw.get("studies")
    return set(map(str, studies)) if isinstance(studies, Mapping) else set()
