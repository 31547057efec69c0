"""Prints each dependency of sjref[cluster,highs], pinned to the lowest version that pyproject.toml allows."""

import tomllib
from pathlib import Path

project = tomllib.loads(Path(__file__).parent.with_name("pyproject.toml").read_text("utf-8"))["project"]
extras = project["optional-dependencies"]
for requirement in project["dependencies"] + extras["cluster"] + extras["highs"]:
    print(requirement.partition(",")[0].replace(">=", "=="))
