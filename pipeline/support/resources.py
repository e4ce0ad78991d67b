"""Where the bundled `specs/` and `templates/` folders are."""

from pathlib import Path


def bundled(folder: str) -> Path:
    """The path of a bundled folder, which a wheel has inside the package and a checkout beside it."""
    package = Path(__file__).parents[1]
    return package / folder if (package / folder).is_dir() else package.parent / folder
