"""The menus: every command, with its keys and icon."""

from collections.abc import Callable
from functools import partial

from PySide6.QtCore import QObject
from PySide6.QtGui import QAction, QKeySequence
from PySide6.QtWidgets import QInputDialog, QMenu

from mirqam.app.commands import Need
from mirqam.app.look import theme
from mirqam.app.look.language import LANGUAGES, isolated
from mirqam.app.look.theme import set_icon
from mirqam.app.look.zones import kind_names, role_names
from mirqam.app.page.canvas import ZOOM_STEP
from mirqam.app.page.tools import Tools
from mirqam.app.settings import recall, recall_paths, remember
from mirqam.app.window.help import Guide, ShortcutList, show_about
from mirqam.app.window.names import Names
from mirqam.app.window.workspace import Workspace
from mirqam.core.arabic.language import Language
from mirqam.core.assembly.flow.footnotes import notes_of
from mirqam.core.editing.roles import LEVELS
from mirqam.core.editing.tables import Axis
from mirqam.core.editing.ties import mark_at, text_from
from mirqam.core.engines.registry import DEFAULT_ENGINE
from mirqam.core.page import Role

Keys = QKeySequence.StandardKey
ALWAYS, TEXT, ZONE = Need.NOTHING, Need.TEXT, Need.ZONE
_NAMING_WORDS = 7


class Menus(QObject):
    def __init__(self, window: Workspace) -> None:
        super().__init__(window)
        self._window, self._commands, self._names = window, window.commands, Names(self)
        # For the toolbar's arrows, and for context menus.
        self.for_toolbar: dict[str, list[QAction]] = {}
        self.for_clipboard: list[QAction] = []
        self.for_word: list[QAction] = []
        self.for_zone: list[QAction] = []
        bar = window.menuBar()
        self._file(bar.addMenu(self.tr("&File")))
        self._edit(bar.addMenu(self.tr("&Edit")))
        self._view(bar.addMenu(self.tr("&View")))
        self.page = bar.addMenu(self.tr("Pa&ge"))
        self._page(self.page)
        self._structure(bar.addMenu(self.tr("&Structure")))
        self.proofread = bar.addMenu(self.tr("&Proofread"))
        self._proofread(self.proofread)
        self._help(bar.addMenu(self.tr("&Help")))

    def _file(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._commands.add, menu)
        opening, documents, exporting = window.opening, window.documents, window.exporting
        add(self.tr("&Open…"), opening.choose, "Ctrl+O", "open", ALWAYS)
        add(self.tr("Open &Folder…"), opening.choose_folder, needs=ALWAYS)
        recent = menu.addMenu(self.tr("Open &Recent"))
        recent.aboutToShow.connect(partial(self._list_recent, recent))
        menu.addSeparator()
        add(self.tr("A&dd Pages…"), partial(opening.choose, True), "Ctrl+Shift+O", "add", ALWAYS)
        add(self.tr("Add Some &Pages of a File…"), opening.choose_range, needs=ALWAYS)
        add(self.tr("Sca&n…"), opening.scan, "Ctrl+Shift+N", "scan", ALWAYS)
        self.for_toolbar["open"] = menu.actions()
        menu.addSeparator()
        add(self.tr("&Save"), documents.save, "Ctrl+S", "save")
        add(self.tr("Save &As…"), documents.save_as, "Ctrl+Shift+S")
        add(self.tr("T&itle and Cover…"), partial(exporting.edit_details, window))
        self.for_toolbar["export"] = [
            add(self.tr("Save as &Text…"), exporting.save_as_text, "Ctrl+Shift+E"),
            add(self.tr("&Export…"), exporting.export, "Ctrl+E", "export"),
            add(self.tr("Open in &Word Processor"), exporting.open_in_word_processor),
        ]
        add(self.tr("Con&vert a Folder…"), window.converting.show, needs=ALWAYS)
        menu.addSeparator()
        add(self.tr("&Close Document"), documents.start_anew, "Ctrl+W")
        add(self.tr("&Quit"), window.close, "Ctrl+Q", needs=ALWAYS).setMenuRole(
            QAction.MenuRole.QuitRole
        )

    def _list_recent(self, menu: QMenu) -> None:
        menu.clear()
        add, paths = partial(self._commands.add, menu, needs=ALWAYS), recall_paths("recent")
        for path in paths:
            add(isolated(path.name.replace("&", "&&")), partial(self._window.opening.open, [path]))
        menu.addSeparator()
        add(self.tr("Clear the List"), partial(remember, "recent", "")).setEnabled(bool(paths))

    def _edit(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._commands.add, menu)
        editor, find, stack = window.editor, window.search, window.session.undo_stack
        self._commands.adopt(
            menu, stack.createUndoAction(menu, self.tr("&Undo")), Keys.Undo, "undo"
        )
        redo = stack.createRedoAction(menu, self.tr("&Redo"))
        self._commands.adopt(menu, redo, ["Ctrl+Shift+Z", "Ctrl+Y"], "redo")
        menu.addSeparator()
        add(self.tr("Cu&t"), editor.cut_selection, "Ctrl+X", needs=TEXT)
        add(self.tr("&Copy"), editor.copy, "Ctrl+C", needs=TEXT)
        add(self.tr("&Paste"), editor.paste_clipboard, "Ctrl+V", needs=ALWAYS)
        add(self.tr("Select &All"), window.select_all, "Ctrl+A")
        self.for_clipboard = menu.actions()[-4:]
        add(
            self.tr("Copy Page as R&ich Text"),
            window.exporting.copy_rich_text,
            "Ctrl+Shift+C",
            needs=TEXT,
        )
        menu.addSeparator()
        add(self.tr("&Find…"), partial(find.bring_up, False), "Ctrl+F", "find")
        add(self.tr("Find &Next"), find.find_next, "F3")
        add(self.tr("Find Pre&vious"), find.find_previous, "Shift+F3")
        add(self.tr("R&eplace…"), partial(find.bring_up, True), ["Ctrl+H", "Ctrl+Alt+F"])
        menu.addSeparator()
        signs = window.text_pane.signs
        add(self.tr("Vowel &Marks and Signs"), signs.toggle, "Ctrl+K", "signs")
        self.style = menu.addMenu(self.tr("&Style"))
        window.editor.styles.add_to(self.style, self._commands)

    def _view(self, menu: QMenu) -> None:
        window, commands, add = self._window, self._commands, partial(self._commands.add, menu)
        view, editor = window.page_view, window.editor
        add(self.tr("Zoom &In"), partial(view.zoom_by, ZOOM_STEP), ["Ctrl++", "Ctrl+="], "zoom-in")
        add(self.tr("Zoom &Out"), partial(view.zoom_by, 1 / ZOOM_STEP), "Ctrl+-", "zoom-out")
        add(self.tr("Fit &Width"), partial(view.fit, "width"), "Ctrl+0", "fit-width")
        add(self.tr("Fit &Page"), partial(view.fit, "page"), "Ctrl+9", "fit-page")
        menu.addSeparator()
        add(
            self.tr("&Larger Text"),
            lambda: editor.set_text_size(editor.text_size + 2),
            ["Ctrl+]", "Ctrl+Shift+."],
        )
        add(
            self.tr("&Smaller Text"),
            lambda: editor.set_text_size(editor.text_size - 2),
            ["Ctrl+[", "Ctrl+Shift+,"],
        )
        add(self.tr("&Fit Text to the Lines"), partial(editor.set_text_size, 0))
        menu.addSeparator()
        commands.add_switch(
            menu, self.tr("&Cleaned Image"), window.images.show_cleaned, "Ctrl+I", "clean"
        )
        pages = commands.add_switch(
            menu, self.tr("T&humbnails"), window.show_thumbnails, "Ctrl+B", "pages"
        )
        pages.setChecked(recall("thumbnails", True))
        self.steps = commands.add_switch(
            menu, self.tr("&Recognition Steps"), window.steps.setVisible
        )
        add(self.tr("&Next Pane"), window.focus_next_pane, "F6")
        menu.addSeparator()
        system = {"": self.tr("As the System")}
        themes = system | {"light": self.tr("Light"), "dark": self.tr("Dark")}
        self._setting(menu.addMenu(self.tr("&Theme")), "theme", themes, theme.apply_theme)
        self._setting(
            menu.addMenu(self.tr("Lan&guage")),
            "language",
            system | LANGUAGES,
            window.language_changed.emit,
        )

    def _setting(
        self, menu: QMenu, key: str, names: dict[str, str], apply: Callable[[], None]
    ) -> None:
        def choose(option: str) -> None:
            remember(key, option)
            apply()

        self._commands.add_options(menu, names, choose, lambda: recall(key, ""), ALWAYS)

    def _proofread(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._commands.add, menu)
        proof, slider, show = window.proofreader, window.status.sensitivity, window.tabs.show_view
        self.for_toolbar["check"] = [
            add(
                self.tr("&Suspects of the Whole Book"),
                partial(show, window.suspects),
                "Ctrl+L",
                "book",
            ),
            add(self.tr("D&oubtful Structure"), partial(show, window.doubts), "Ctrl+Shift+K"),
            add(self.tr("Letters and &Digits"), partial(show, window.letters), "Ctrl+Shift+L"),
            add(self.tr("Next &Unchecked Page"), window.go_to_unchecked_page, "Ctrl+U"),
            menu.addSeparator(),
            add(self.tr("&Next Suspect"), proof.next_suspect, "F8", "next"),
        ]
        add(self.tr("&Previous Suspect"), proof.previous_suspect, ["F7", "Shift+F8"], "previous")
        self.for_word = [
            add(self.tr("&Accept Word"), proof.accept, "F9", "accept", TEXT),
            add(self.tr("&Other Readings"), proof.show_choices, "F2", needs=TEXT),
            add(
                self.tr("&Fix Last Correction Elsewhere…"),
                window.elsewhere.review,
                "F4",
                needs=TEXT,
            ),
            add(
                self.tr("&Query This Word…"),
                window.text_pane.query_bar.ask,
                "Ctrl+M",
                "query",
                TEXT,
            ),
            add(
                self.tr("Add to &Word List"),
                lambda: window.words.add(proof.word()),
                "Ctrl+D",
                needs=TEXT,
            ),
        ]
        add(self.tr("&Edit Word List…"), window.words.show_dialog, needs=ALWAYS)
        menu.addSeparator()
        add(
            self.tr("Mark &Line as Checked"),
            proof.check_line,
            ["Ctrl+Return", "Ctrl+Enter"],
            "check-line",
            TEXT,
        )
        keys = ["Ctrl+Shift+Return", "Ctrl+Shift+Enter"]
        self.page_checked = add(
            self.tr("Mark Page as &Checked"), proof.check_page, keys, "check-page", TEXT
        )
        self.page_checked.setCheckable(True)
        menu.addSeparator()
        self._commands.add_switch(
            menu, self.tr("Stop at Doubtful Marks Too"), window.session.set_marks_too
        ).setChecked(window.session.marks_too)
        add(self.tr("Mark &More Suspects"), lambda: slider.setValue(slider.value() + 5), "Ctrl+F8")
        add(self.tr("Mark Fewe&r Suspects"), lambda: slider.setValue(slider.value() - 5), "Ctrl+F7")

    def _page(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._commands.add, menu)
        session, pages = window.session, window.pages
        add(self.tr("&Next Page"), lambda: session.turn_to(session.row + 1), "Ctrl+PgDown")
        add(self.tr("&Previous Page"), lambda: session.turn_to(session.row - 1), "Ctrl+PgUp")
        add(self.tr("&Go to Page…"), self._ask_for_page, "Ctrl+J")
        marks = window.outline
        self.bookmark = add(
            self.tr("&Bookmark This Page"), marks.toggle, "Ctrl+Shift+B", "bookmark"
        )
        self.bookmark.setCheckable(True)
        add(self.tr("Next Boo&kmark"), marks.go_to_next, "Ctrl+Shift+J")
        menu.addSeparator()
        add(self.tr("Rotate &Right"), partial(pages.rotate, 1), "Ctrl+R", "rotate-right")
        add(self.tr("Rotate &Left"), partial(pages.rotate, -1), "Ctrl+Shift+R", "rotate-left")
        add(self.tr("Move &Up"), pages.move_up, "Ctrl+Shift+PgUp")
        add(self.tr("Move &Down"), pages.move_down, "Ctrl+Shift+PgDown")
        add(self.tr("Re&move"), pages.remove, "Ctrl+Shift+Del", "delete")
        menu.addSeparator()
        self._commands.add_options(
            menu.addMenu(self.tr("Page &Type")),
            self._names.page_types(),
            pages.set_type,
            lambda: session.page.settings.page_type if session.page else None,
        )
        self._clean_up(menu.addMenu(self.tr("&Clean-Up")))
        menu.addSeparator()
        self.for_toolbar["read"] = [
            add(self.tr("Read &Again"), pages.read_again, "F5"),
            add(self.tr("Read All Pag&es Again"), pages.read_all_again, "Shift+F5"),
            add(self.tr("&Stop Reading"), window.status.stop, "Ctrl+."),
            add(self.tr("C&ontinue Reading"), window.reader.resume, "Ctrl+F5"),
        ]
        menu.addSeparator()
        self._reading(menu)
        self.read = QAction(
            self.tr("Read the pages that are waiting, or else this one again"), menu
        )
        self.read.triggered.connect(pages.read_on)
        self._commands.require(self.read, Need.PAGE)
        set_icon(self.read, "read")

    def _ask_for_page(self) -> None:
        session, title = self._window.session, self.tr("Go to Page")
        last = len(session.document.stored_pages)
        number, agreed = QInputDialog.getInt(
            self._window, title, self.tr("Page:"), session.row + 1, 1, last
        )
        if agreed:
            session.turn_to(number - 1)

    def _clean_up(self, menu: QMenu) -> None:
        session, switch = self._window.session, self._window.pages.switch_step
        actions = {
            step: self._commands.add_switch(menu, name, partial(switch, step))
            for step, name in self._names.steps().items()
        }

        def tick() -> None:
            for step, action in actions.items():
                action.setChecked(not (session.page and step in session.page.settings.steps_off))

        menu.aboutToShow.connect(tick)

    def _structure(self, menu: QMenu) -> None:
        window, structure = self._window, self._window.structure
        outline = partial(window.tabs.show_view, window.outline)
        self._commands.add(
            menu, self.tr("&Outline, Bookmarks and Queries"), outline, "Ctrl+Shift+M"
        )
        menu.addSeparator()
        self.role = menu.addMenu(self.tr("&Role"))
        self._commands.add_options(
            self.role, role_names(), structure.set_role, lambda: structure.role, Need.PARAGRAPH
        )
        self.role.addSeparator()
        self._levels(self.role)
        self.ties = menu.addMenu(self.tr("Tie to Foot&note"))
        self.ties.aboutToShow.connect(self._list_notes)
        self._commands.require(self.ties.menuAction(), Need.NOTES)
        self.table = menu.addMenu(self.tr("&Table"))
        self._table(self.table)
        menu.addSeparator()
        drawing, zone = menu.addMenu(self.tr("&Draw")), menu.addMenu(self.tr("&Zone"))
        tools = Tools(window.page_view, self._commands, window.notices, drawing)
        self._zones(zone)
        first = len(menu.actions())
        menu.addSeparator()
        self._commands.add(menu, self.tr("&Find Zones Again"), window.pages.find_zones)
        window.templates.add_to(menu, self._commands, window.page_view)
        self.for_zone = [*zone.actions(), *menu.actions()[first:], *tools.for_tables]

    def _levels(self, menu: QMenu) -> None:
        structure = self._window.structure
        names = {level: self.tr("Heading of Level &{0}").format(level) for level in LEVELS}
        choose = partial(structure.set_role, Role.HEADING)
        actions = self._commands.add_options(
            menu, names, choose, lambda: structure.level, Need.PARAGRAPH
        )
        for level, action in actions.items():
            action.setShortcut(f"Ctrl+Alt+{level}")

    def _list_notes(self) -> None:
        menu, session, tie = self.ties, self._window.session, self._window.structure.tie
        menu.clear()
        if session.page is None or session.line is None:
            return
        notes = notes_of(session.page)
        mark = mark_at(session.page, notes, session.caret)
        for number, label in enumerate(notes.labels):
            words = " ".join(text_from(session.page, label.box).split()[:_NAMING_WORDS])
            action = menu.addAction(isolated(words.replace("&", "&&")), partial(tie, label.box))
            action.setCheckable(True)
            action.setChecked(mark is not None and notes.ties.get(number) == mark)
        menu.addSeparator()
        menu.addAction(self.tr("Not a Footnote Mark"), partial(tie, None)).setEnabled(
            mark is not None
        )

    def _zones(self, menu: QMenu) -> None:
        add, zoning = partial(self._commands.add, menu), self._window.zoning
        kinds, roles = menu.addMenu(self.tr("Zone &Kind")), menu.addMenu(self.tr("Zone R&ole"))
        options = self._commands.add_options
        options(
            kinds,
            kind_names(),
            zoning.set_kind,
            lambda: zoning.zone.kind if zoning.zone else None,
            ZONE,
        )
        options(
            roles,
            role_names(),
            lambda role: self._window.structure.set_zone_role(zoning.number, role),
            lambda: zoning.zone.role if zoning.zone else None,
            ZONE,
        )
        name = partial(zoning.ask_for_name, self._window)
        add(self.tr("&Name Zone…"), name, "Ctrl+7", needs=ZONE)
        add(self.tr("&Earlier in Reading Order"), partial(zoning.move_by, -1), "Alt+Up", needs=ZONE)
        add(self.tr("&Later in Reading Order"), partial(zoning.move_by, 1), "Alt+Down", needs=ZONE)
        add(self.tr("Read Zone A&gain"), zoning.read_again, needs=ZONE)
        add(self.tr("&Delete Zone"), zoning.remove, needs=ZONE)

    def _table(self, menu: QMenu) -> None:
        table, add = self._window.structure, partial(self._commands.add, menu, needs=Need.TABLE)
        add(self.tr("Insert Row &Above"), partial(table.insert, Axis.ROW, False))
        add(self.tr("Insert Row &Below"), partial(table.insert, Axis.ROW, True))
        add(self.tr("Insert Column to the &Right"), partial(table.insert, Axis.COLUMN, False))
        add(self.tr("Insert Column to the &Left"), partial(table.insert, Axis.COLUMN, True))
        menu.addSeparator()
        add(self.tr("&Delete Rows"), partial(table.delete, Axis.ROW))
        add(self.tr("Delete &Columns"), partial(table.delete, Axis.COLUMN))
        menu.addSeparator()
        add(self.tr("&Merge Cells"), table.merge)
        add(self.tr("&Unmerge Cells"), table.unmerge)
        add(self.tr("&Split Row at the Caret"), partial(table.divide, Axis.ROW))
        add(self.tr("S&plit Column at the Caret"), partial(table.divide, Axis.COLUMN))

    def _reading(self, menu: QMenu) -> None:
        window, session = self._window, self._window.session

        def choose(name: str) -> None:
            if name != session.engine_name and can_read(name, session.language):
                window.pages.read_with(name)
                offer_the_rest()

        def choose_language(language: Language) -> None:
            if language is not session.language and can_read(session.engine_name, language):
                window.pages.read_in(language)
                offer_the_rest()

        def can_read(engine: str, language: Language) -> bool:
            if unfit := language is Language.PERSIAN and engine != DEFAULT_ENGINE:
                text = self.tr("Only the neural engine reads Persian, so nothing was changed.")
                window.notices.show_notice(text, key="engine")
            return not unfit

        def use_text_layer(on: bool) -> None:
            remember("text-layer", on)
            if session.stored_page:
                window.pages.read_again()
                offer_the_rest()

        def offer_the_rest() -> None:
            if len(session.document.stored_pages) > 1:
                text = self.tr("Other pages keep their text until they are read again.")
                buttons = {self.tr("Read &All Again"): window.pages.read_all_again}
                window.notices.show_notice(
                    text, buttons, "engine", holds=lambda: not session.undo_stack.canRedo()
                )

        engines = menu.addMenu(self.tr("Eng&ine"))
        self._commands.add_options(
            engines, self._names.engines(), choose, lambda: session.engine_name
        )
        languages = menu.addMenu(self.tr("Language o&f the Document"))
        self._commands.add_options(
            languages, self._names.languages(), choose_language, lambda: session.language
        )
        self.for_toolbar["read"].append(languages.menuAction())
        self._commands.add_switch(
            menu, self.tr("Use the Te&xt in PDFs"), use_text_layer, needs=ALWAYS
        ).setChecked(recall("text-layer", True))

    def _help(self, menu: QMenu) -> None:
        window, add = self._window, partial(self._commands.add, menu, needs=ALWAYS)
        add(self.tr("&How to Proofread a Book"), lambda: Guide(window).show(), "Shift+F1")
        add(self.tr("&Keyboard Shortcuts"), lambda: ShortcutList(window).show(), "F1")
        add(self.tr("Open the &Sample Page"), window.opening.open_sample)
        add(self.tr("Open &Log"), window.notices.open_log)
        add(self.tr("&About Mirqam"), partial(show_about, window)).setMenuRole(
            QAction.MenuRole.AboutRole
        )
