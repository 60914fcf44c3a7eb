"""The shipped JSON Schema takes what fadeout takes, and catches what an editor should."""

import re

import pytest
import yaml
from jsonschema import Draft202012Validator

from tests.workflow.support import ROOT

SCHEMA = yaml.safe_load((ROOT / "workflow/schemas/config.schema.yaml").read_text(encoding="utf-8"))


def test_every_shipped_and_documented_config_is_valid():
    Draft202012Validator.check_schema(SCHEMA)
    files = [*ROOT.glob("config/*.yaml"), *ROOT.glob("tests/released/*/config.yaml")]
    texts = [path.read_text(encoding="utf-8") for path in files]
    for page in ROOT.glob("docs/*.md"):
        texts += re.findall(r"(?s)```yaml.*?\n(.*?)```", page.read_text(encoding="utf-8"))
    assert len(texts) > 8
    for text in texts:
        Draft202012Validator(SCHEMA).validate(yaml.safe_load(text))


@pytest.mark.parametrize(
    "study",
    ["ro: 2", "r0: high", "network: {family: gama}", "cases: [{plot: {}}]", "plot: {logx: 3}"],
)
def test_a_slip_is_caught(study):
    config = yaml.safe_load(f"studies: {{s: {{{study}}}}}")
    assert not Draft202012Validator(SCHEMA).is_valid(config)
