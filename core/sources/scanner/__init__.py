"""Scanners: SANE on Linux and macOS, WIA on Windows."""

from mirqam.core.sources.scanner.device import Abilities, Colour, Device, ScanSettings
from mirqam.core.sources.scanner.scanning import abilities, devices, scan

__all__ = ["Abilities", "Colour", "Device", "ScanSettings", "abilities", "devices", "scan"]
