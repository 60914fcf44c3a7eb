"""Write the reference pages and the files for editors, or with --check say if they are current."""

import argparse
import sys

from manual import ROOT
from manual.reference import commands, config, python, schema, signatures

_NOTICE = "<!-- `make docs` writes this page from the code. Edit the code, and not the page. -->"

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("--check", action="store_true")
only_check = parser.parse_args().check

texts = {
    ROOT / "workflow/scripts/lib/fadeout/signatures.pyi": signatures.stub(),
    ROOT / "workflow/schemas/config.schema.yaml": schema.text(),
}
for name, module in {"python": python, "commands": commands, "config": config}.items():
    page = "\n\n".join(filter(None, [*module.page(), _NOTICE]))
    texts[ROOT / "docs" / "reference" / f"{name}.md"] = f"{page}\n"
for path, text in texts.items():
    if not only_check:
        path.write_text(text, encoding="utf-8")
    elif not path.exists() or path.read_text(encoding="utf-8") != text:
        sys.exit(f"{path.relative_to(ROOT)} is out of date. Run `make docs`, and commit it.")
