"""Where the claims register and the Lean sources are."""

from pathlib import Path

PACKAGE = Path(__file__).parent


def spec_dir() -> Path:
    """A wheel carries `spec/` inside the package; a checkout has it beside the package."""
    packaged = PACKAGE / "spec"
    return packaged if packaged.is_dir() else PACKAGE.parent / "spec"
