"""The names and colours of zones. The colours lie on the scan, and so follow no theme."""

from PySide6.QtCore import QCoreApplication
from PySide6.QtGui import QColor

from mirqam.core.page import Role, Zone, ZoneKind

FURNITURE = Role.RUNNING_HEAD, Role.PAGE_NUMBER
_KIND_COLOURS = {
    ZoneKind.TABLE: QColor("#7a4fd0"),
    ZoneKind.PICTURE: QColor("#c8407c"),
    ZoneKind.IGNORE: QColor("#6b7280"),
    ZoneKind.LETTERS: QColor("#0e8a9c"),
}
_ROLE_COLOURS = {
    Role.BODY: QColor("#1a8754"),
    Role.HEADING: QColor("#2747a8"),
    Role.VERSE: QColor("#a626a4"),
    Role.CAPTION: QColor("#6f7d12"),
    Role.FOOTNOTE: QColor("#9a5b1e"),
    Role.MARGIN: QColor("#b03a2e"),
    **dict.fromkeys(FURNITURE, QColor("#54707e")),
}


def kind_names() -> dict[ZoneKind, str]:
    return {
        ZoneKind.TEXT: QCoreApplication.translate("Zones", "Text"),
        ZoneKind.TABLE: QCoreApplication.translate("Zones", "Table"),
        ZoneKind.PICTURE: QCoreApplication.translate("Zones", "Picture"),
        ZoneKind.IGNORE: QCoreApplication.translate("Zones", "Ignore"),
        ZoneKind.LETTERS: QCoreApplication.translate("Zones", "Handwritten Letters"),
    }


def role_names() -> dict[Role, str]:
    return {
        Role.BODY: QCoreApplication.translate("Zones", "Body Text"),
        Role.HEADING: QCoreApplication.translate("Zones", "Heading"),
        Role.VERSE: QCoreApplication.translate("Zones", "Verse"),
        Role.CAPTION: QCoreApplication.translate("Zones", "Caption"),
        Role.FOOTNOTE: QCoreApplication.translate("Zones", "Footnote"),
        Role.MARGIN: QCoreApplication.translate("Zones", "Marginal Note"),
        Role.RUNNING_HEAD: QCoreApplication.translate("Zones", "Running Head"),
        Role.PAGE_NUMBER: QCoreApplication.translate("Zones", "Page Number"),
    }


def zone_name(zone: Zone) -> str:
    return role_names()[zone.role] if zone.kind is ZoneKind.TEXT else kind_names()[zone.kind]


def zone_colour(zone: Zone) -> QColor:
    return _ROLE_COLOURS[zone.role] if zone.kind is ZoneKind.TEXT else _KIND_COLOURS[zone.kind]
