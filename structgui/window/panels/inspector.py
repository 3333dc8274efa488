"""The inspector: edits whatever is selected, many at once, with its section and material."""

from collections import Counter
from functools import partial

from PySide6.QtCore import QSettings, Qt
from PySide6.QtWidgets import QFrame, QPushButton, QScrollArea, QVBoxLayout, QWidget

from solvers.errors import counted, listing
from solvers.model.places import member_length
from solvers.model.project import Model
from structgui.project.edits.definitions import add_definition
from structgui.project.items import PROJECT, Item, Kind, Selection, exists, names_of
from structgui.project.properties import definitions, loads
from structgui.project.properties.base import Property, Value, all_changed
from structgui.project.properties.catalogue import Group, group_of, groups_for
from structgui.window.panels.collapse import CollapseControls
from structgui.window.panels.form import Form
from structgui.window.panels.live_load import LiveLoadSettings
from structgui.window.panels.member_results import MemberPlots, equations_text
from structgui.window.panels.modes import ModeList
from structgui.window.panels.summary import Summary
from structgui.window.widgets import IconButton, LazyPanel, plain_label
from structgui.window.workshop.cut_stresses import CutStresses
from structgui.window.workspace import Workspace

_FOLDED_AT_FIRST = ("Ends and options", "Equations", "Material")
_SHARED: dict[str, Kind] = {"Section": "section", "Material": "material"}
_MOST_ITEMS_AT_ONCE = 2000


class _Fold(QWidget):
    """A heading that folds its contents away, and remembers that."""

    def __init__(self, title: str, *contents: QWidget) -> None:
        super().__init__()
        self._key = f"folded/{title}"
        self._body = QWidget()
        self._heading = IconButton("down", title, self._toggle)
        self._heading.setText(title)
        self._heading.setToolTip("")
        self._heading.setProperty("heading", True)
        self._heading.setToolButtonStyle(Qt.ToolButtonStyle.ToolButtonTextBesideIcon)
        for owner, widgets in ((self._body, contents), (self, (self._heading, self._body))):
            layout = QVBoxLayout(owner)
            layout.setContentsMargins(0, 0, 0, 0)
            layout.setSpacing(2)
            for widget in widgets:
                layout.addWidget(widget)
        self.fold(bool(QSettings().value(self._key, title in _FOLDED_AT_FIRST, type=bool)))

    def fold(self, folded: bool) -> None:
        self._body.setHidden(folded)
        self._heading.show_icon("right" if folded else "down")

    def _toggle(self) -> None:
        self.fold(not self._body.isHidden())
        QSettings().setValue(self._key, self._body.isHidden())


class Inspector(LazyPanel):
    def __init__(self, workspace: Workspace, pins: list[tuple[str, float]]) -> None:
        """`pins` is the canvas's own list of clicked members and shares of their lengths."""
        super().__init__()
        self._workspace, self._pins = workspace, pins
        self._groups: dict[str, Group] = {}
        self.forms: dict[str, Form] = {}
        self._folds: dict[str, _Fold] = {}
        self._own_buttons: dict[str, QPushButton] = {}
        self._shape: object = None
        self.plots: MemberPlots | None = None
        self.summary: Summary | LiveLoadSettings | CollapseControls | ModeList | None = None
        self.heading = plain_label(role="title", wrap=True)
        self.heading.setContentsMargins(10, 9, 8, 5)
        self._scroll = QScrollArea(widgetResizable=True)
        self._scroll.setFrameShape(QFrame.Shape.NoFrame)
        self._scroll.setHorizontalScrollBarPolicy(Qt.ScrollBarPolicy.ScrollBarAlwaysOff)
        self._scroll.setFocusPolicy(Qt.FocusPolicy.NoFocus)
        layout = QVBoxLayout(self)
        layout.setContentsMargins(0, 0, 0, 0)
        layout.setSpacing(0)
        layout.addWidget(self.heading)
        layout.addWidget(self._scroll)
        self.setMinimumWidth(270)
        for signal in (workspace.asked, workspace.answered, workspace.practice_switched, workspace.document.selected):
            signal.connect(self.invalidate)

    def delay(self) -> int:
        """A drag comes first."""
        document = self._workspace.document
        return 400 if document.in_gesture or len(document.selection) > _MOST_ITEMS_AT_ONCE else 0

    def commit(self) -> None:
        for form in list(self.forms.values()):
            form.commit()

    def focus_name(self) -> None:
        """Put the cursor in the selection's name, or else in its first field."""
        self.refresh()
        title, form = next(iter(self.forms.items()))
        self._folds[title].fold(False)
        next(iter(form.editors.values())).setFocus(Qt.FocusReason.ShortcutFocusReason)

    def refresh(self) -> None:
        workspace = self._workspace
        model, selection = workspace.model, workspace.document.selection
        groups = {group.title: group for group in groups_for(model, selection) or self._project_groups(model)}
        one_member = len(names_of(selection, "member")) == 1 and not workspace.practising
        before, self._groups = self._groups, groups
        shape = (
            [group[:2] for group in groups.values()],
            one_member,
            not selection and bool(model.members),
            workspace.wishes.mode,
            workspace.practising,
        )
        if shape != self._shape:
            self._shape = shape
            self._build(one_member)
        self.heading.setText(_describe(model, selection))
        for title, group in groups.items():
            afresh = title not in before or before[title].items != group.items
            self.forms[title].show_values(model, workspace.display, group.items, afresh=afresh)
        for title, button in self._own_buttons.items():
            self._offer_own_copy(button, _SHARED[title], groups[title].items)
        if self.summary:
            self.summary.refresh()
        if self.plots:
            self.plots.refresh()
            self.equations.setText(equations_text(workspace))
            (member,) = names_of(selection, "member")
            share = dict(self._pins).get(member, 0.5)
            self.stresses.show_cut(member, share * member_length(model, member))

    def _project_groups(self, model: Model) -> list[Group]:
        case = self._workspace.wishes.case
        groups = [Group("Project", (definitions.TITLE,), [PROJECT])]
        if case is not None and case in model.cases:
            groups.append(group_of(model, "Load case", loads.CASE, [Item("case", case)]))
        return groups

    def _build(self, one_member: bool) -> None:
        page = QWidget()
        layout = QVBoxLayout(page)
        layout.setContentsMargins(6, 0, 8, 8)
        layout.setSpacing(2)
        # The old fields go quietly: leaving one must not enter its text for whatever is selected now.
        for editor in (editor for form in self.forms.values() for editor in form.editors.values()):
            editor.blockSignals(True)
        self.forms, self._folds, self._own_buttons, self.plots = {}, {}, {}, None
        for title, group in self._groups.items():
            contents: list[QWidget] = [
                self.forms.setdefault(title, Form(group.properties, partial(self._assign, title)))
            ]
            if title in _SHARED:
                contents.append(self._own_buttons.setdefault(title, QPushButton()))
                self._own_buttons[title].clicked.connect(lambda _=False, kind=_SHARED[title]: self._give_own_copy(kind))
            self._folds[title] = _Fold(title, *contents)
            layout.addWidget(self._folds[title])
        if one_member:
            self.plots, self.equations = MemberPlots(self._workspace), plain_label(wrap=True)
            self.equations.setTextInteractionFlags(Qt.TextInteractionFlag.TextSelectableByMouse)
            layout.addWidget(_Fold("Diagrams", self.plots))
            self.stresses = CutStresses(self._workspace)
            layout.addWidget(_Fold("Stresses", self.stresses))
            layout.addWidget(_Fold("Equations", self.equations))
            for title in _SHARED:
                layout.removeWidget(self._folds[title])
                layout.addWidget(self._folds[title])
        self.summary = None
        # Each of these panels would give a student the answer.
        mode = None if self._workspace.practising else self._workspace.wishes.mode
        if mode == "moving":
            self.summary = LiveLoadSettings(self._workspace)
            layout.insertWidget(0, _Fold("Moving load", self.summary))
        elif mode == "plastic":
            self.summary = CollapseControls(self._workspace)
            layout.insertWidget(0, _Fold("Collapse", self.summary))
        elif mode in ("buckling", "vibration"):
            self.summary = ModeList(self._workspace)
            layout.insertWidget(0, _Fold("Modes", self.summary))
        elif mode and self._workspace.model.members and not self._workspace.document.selection:
            self.summary = Summary(self._workspace)
            layout.addWidget(_Fold("Greatest values", self.summary))
        layout.addStretch()
        if old := self._scroll.takeWidget():
            old.deleteLater()
        self._scroll.setWidget(page)

    def _assign(self, title: str, each: Property, value: Value) -> None:
        model = self._workspace.model
        try:
            if items := [item for item in self._groups[title].items if exists(model, item)]:
                self._workspace.set_property(each, items, value)
        finally:
            self.invalidate()

    def _offer_own_copy(self, button: QPushButton, kind: Kind, items: list[Item]) -> None:
        """An edit to a shared section or material reaches every member that uses it, so say how many do."""
        model, chosen = self._workspace.model, names_of(self._workspace.document.selection, "member")
        others = sum(getattr(m, kind) == items[0].name and name not in chosen for name, m in model.members.items())
        button.setVisible(len(items) == 1 and bool(chosen) and others > 0)
        button.setText(f"Shared with {others} more: make a copy")
        button.setToolTip(f"Give the selected members a {kind} of their own")

    def _give_own_copy(self, kind: Kind) -> None:
        members = [Item("member", name) for name in names_of(self._workspace.document.selection, "member")]

        def copy(model: Model) -> Model:
            model, new = add_definition(model, kind, getattr(model.members[members[0].name], kind))
            return all_changed(model, members, **{kind: new.name})

        if members:
            self._workspace.edit(f"Copy {kind}", copy)


def _describe(model: Model, selection: Selection) -> str:
    if not selection:
        return f"{counted(len(model.members), 'member')}, {counted(len(model.supports), 'support')}"
    if len(selection) > 1:
        return listing(counted(count, kind) for kind, count in sorted(Counter(item.kind for item in selection).items()))
    (item,) = selection
    if item.kind == "load":
        kind = str(loads.LOAD_TYPE.get(model, item))
        return f"{kind.capitalize()}{' load' if kind in ('node', 'point', 'line') else ''}"
    return f"{item.kind.capitalize()} {'at ' if item.kind == 'support' else ''}{item.name}"
