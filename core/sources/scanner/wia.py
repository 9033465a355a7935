"""The calls to Windows Image Acquisition, made through PowerShell, which every Windows has."""

import base64
import re

from mirqam.core.sources.scanner.device import USUAL_DPI, Abilities, Colour, ScanSettings

_INTENTS = {Colour.GREY: "2", Colour.COLOUR: "1", Colour.BLACK_AND_WHITE: "4"}
_FEEDER, _GLASS = 1, 2  # Bits of the handling capabilities, and values of the handling choice.

# Properties go by number, as their names are translated: 3086 handling capabilities, 3088 handling
# choice, 3096 pages, 6146 intent, 6147 and 6148 resolution, 6149 to 6152 the area.
_FRAME = """
$ErrorActionPreference = 'Stop'
$ProgressPreference = 'SilentlyContinue'
try { [Console]::OutputEncoding = New-Object Text.UTF8Encoding $false } catch { }
function Find($owner, $id) { $owner.Properties | Where-Object { $_.PropertyID -eq $id } }
function Put($owner, $id, $value) { try { (Find $owner $id).Value = $value } catch { } }
try {
  $scanners = (New-Object -ComObject WIA.DeviceManager).DeviceInfos | Where-Object { $_.Type -eq 1 }
  BODY
} catch {
  $cause = $_.Exception.GetBaseException()
  '0x{0:x8}: {1}' -f $cause.HResult, $cause.Message
  exit 1
}
"""
_LIST = """foreach ($one in $scanners) { $one.DeviceID + "`t" + (Find $one 7).Value }"""
_CONNECT = """
  $chosen = $scanners | Where-Object { $_.DeviceID -eq $id } | Select-Object -First 1
  if (-not $chosen) { '0x80210015: no such scanner'; exit 1 }
  $device = $chosen.Connect()
  $item = $device.Items.Item(1)
"""
_DESCRIBE = """
  'handling ' + [int](Find $device 3086).Value
  $dpi = Find $item 6147
  if ($dpi.SubType -eq 1) { 'range {0} {1}' -f $dpi.SubTypeMin, $dpi.SubTypeMax }
  if ($dpi.SubType -eq 2) { 'list ' + (@($dpi.SubTypeValues) -join ' ') }
"""
_SCAN = """
  if ($handling) { Put $device 3088 $handling; Put $device 3096 1 }
  Put $item 6146 $intent; Put $item 6147 $dpi; Put $item 6148 $dpi
  foreach ($axis in 6147, 6148) {
    $kept = (Find $item $axis).Value
    if ($kept -and $kept -ne $dpi) { "refused $dpi dpi for $kept"; exit 1 }
  }
  Put $item 6149 0; Put $item 6150 0
  foreach ($side in 6151, 6152) { Put $item $side (Find $item $side).SubTypeMax }
  $number = 0
  do {
    $number++
    $draft = Join-Path (Get-Location).ProviderPath "$number.part"
    $item.Transfer('{B96B3CAB-0728-11D3-9D7B-0000F81EF32E}').SaveFile($draft)
    Rename-Item -LiteralPath $draft "$number.page"
  } while ($handling -eq 1)
"""


def list_command() -> list[str]:
    return _command(_LIST)


def describe_command(device: str) -> list[str]:
    return _command(_connect(device) + _DESCRIBE)


def parse_abilities(output: str) -> Abilities:
    rows = re.findall(r"^(handling|range|list)((?: \d+)+)\s*$", output, re.MULTILINE)
    facts = {key: [int(number) for number in numbers.split()] for key, numbers in rows}
    low, high = facts.get("range", USUAL_DPI[:: len(USUAL_DPI) - 1])
    resolutions = facts.get("list") or [dpi for dpi in USUAL_DPI if low <= dpi <= high]
    (handling,) = facts.get("handling", [0])
    glass, feeder = (str(bit) if handling & bit else None for bit in (_GLASS, _FEEDER))
    return Abilities(tuple(sorted(resolutions)), _INTENTS, glass, feeder)


def scan_command(settings: ScanSettings, offered: Abilities) -> list[str]:
    """The command that scans. It writes 1.page, 2.page…, naming each only once it is whole."""
    handling = offered.place(settings.feeder) or 0
    choices = (
        f"$handling = {handling}; $intent = {_INTENTS[settings.colour]}; $dpi = {settings.dpi}"
    )
    return _command(_connect(settings.device) + choices + _SCAN)


def _connect(device: str) -> str:
    """The script that connects to a scanner. Its name is in Base64, so it cannot run as code."""
    coded = base64.b64encode(device.encode()).decode()
    return (
        f"$id = [Text.Encoding]::UTF8.GetString([Convert]::FromBase64String('{coded}')){_CONNECT}"
    )


def _command(body: str) -> list[str]:
    script = base64.b64encode(_FRAME.replace("BODY", body).encode("utf-16-le")).decode()
    return ["powershell.exe", "-NoProfile", "-NonInteractive", "-EncodedCommand", script]
