"""Where the bundled programs start."""

import multiprocessing
import sys

if __name__ == "__main__":
    multiprocessing.freeze_support()  # A batch's worker processes start this program again.
    from mirqam.app.cli import main

    sys.exit(main())
