"""How the papers smooth a scan before they threshold it."""

import cv2
import numpy as np

from mirqam.core.image import Grey


def unfiltered(grey: Grey) -> Grey:
    return grey


def median(grey: Grey) -> Grey:
    return np.asarray(cv2.medianBlur(grey, 3), np.uint8)


def gaussian(grey: Grey) -> Grey:
    return np.asarray(cv2.GaussianBlur(grey, (3, 3), 0.5), np.uint8)
