"""Put the workflow inside the wheel, laid out as it is here, so that `fadeout run` finds it."""

from pathlib import Path
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface

SHIPPED = (
    "Snakefile",
    "config/*.yaml",
    "envs/environment.yaml",
    "envs/requirements.txt",
    "profiles/*/*",
    "workflow/report/*",
    "workflow/rules/*.smk",
    "workflow/schemas/*",
    "workflow/scripts/*.py",
)


class WorkflowHook(BuildHookInterface):
    def initialize(self, version: str, build_data: dict[str, Any]) -> None:
        if version == "editable":
            return  # A clone runs its own files.
        root = Path(self.root)
        for path in (path for pattern in SHIPPED for path in root.glob(pattern)):
            build_data["force_include"][str(path)] = f"fadeout/pipeline/{path.relative_to(root)}"
