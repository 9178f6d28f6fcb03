"""Where both packaged programs start."""

import multiprocessing
import os
import sys

from forecasting.places import data_folder
from main import main

if __name__ == "__main__":
    multiprocessing.freeze_support()  # a library's helper process must not become a second Shelfcast
    # PyInstaller gives matplotlib an empty folder at each start, so it would list the PC's fonts each time.
    os.environ["MPLCONFIGDIR"] = str(data_folder() / "fonts")
    sys.exit(main())
