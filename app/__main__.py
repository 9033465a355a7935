"""`python -m mirqam.app` is the same as `mirqam`."""

import sys

from mirqam.app.cli import main

if __name__ == "__main__":
    sys.exit(main())
