"""`python -m minregret` is the `minregret` command."""

import sys

from minregret.cli import main

if __name__ == "__main__":
    sys.exit(main())
