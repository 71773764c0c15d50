"""Where a study finds the workflow, its default config and its data."""

from pathlib import Path

PACKAGE = Path(__file__).parents[2]
# A wheel holds the checkout's Snakefile, config, profiles, workflow and resources in `kit`.
CHECKOUT = PACKAGE / "kit" if (PACKAGE / "kit").is_dir() else PACKAGE.parents[1]

SNAKEFILE = CHECKOUT / "Snakefile"
CONFIG_FILE = CHECKOUT / "config" / "config.yaml"
ENVIRONMENT_FILE = CHECKOUT / "environment.yml"
CHECKSUMS_FILE = CHECKOUT / "resources" / "orlib.sha256"
PUBLIC_FILE = CHECKOUT / "resources" / "public_instances.csv"
ARCHIVE_FOLDER = CHECKOUT / "results" / "archive"
PUBLISHED_FOLDER = CHECKOUT / "resources" / "published"

# What `download` writes in the place of a file that is out of reach, for `generate` to see.
NOT_DOWNLOADED = b"Not downloaded. The instances of this file are generated stand-ins.\n"


def folder_of(path: str) -> Path:
    places = homes(path)
    return next((place for place in places if place.is_dir()), places[0])


def homes(path: str) -> list[Path]:
    """What a path in the config may mean: relative to the working directory, or to the checkout."""
    given = Path(path).expanduser()
    return [given, CHECKOUT / given]
