"""A GeoGebra construction as a spec. Scripts and CAS cells are never run."""

from collections.abc import Callable, Sequence
from functools import partial

from msgspec.structs import replace

from pipeline.importers import markup
from pipeline.importers.draft import Draft, SourceDocument, error
from pipeline.importers.dynamic import plane, polyhedra, space
from pipeline.importers.dynamic.builder import DraftBuilder
from pipeline.importers.dynamic.commands import fit
from pipeline.importers.dynamic.preview import DraftPreview, in_space
from pipeline.importers.dynamic.stored import UNKNOWN
from pipeline.importers.dynamic.values import FIGURES, NOTHING, ImportedObject, Target, Undefined, Untranslatable
from pipeline.importers.geogebra import angles, functions, lists
from pipeline.importers.geogebra.definitions import ItemReader, command_name, labels_of
from pipeline.importers.geogebra.elements import is_spatial, is_switched_on, stored_in
from pipeline.importers.geogebra.expressions import Expressions
from pipeline.importers.geogebra.looks import Looks
from pipeline.importers.geogebra.tools import Tools
from pipeline.importers.geogebra.view import add_backdrop, add_camera, number_format, window_of
from pipeline.importers.markup import XmlElement
from pipeline.spec.tree import Prove, Spec
from pipeline.support.diagnostics import SpecError

_CONTROLS = ("image", "button", "textfield", "penstroke", "audio", "video", "embed", "inlinetext", "table", "formula")
_CLAIMS = ("Prove", "ProveDetails", "ShowProof")
_PLOTS = ("graph", "region")
_SOLIDS = ("polyhedron", "solid")
# What GeoGebra does not draw, but a spec would. No object may take these names, or `hide` would mean the object.
_UNASKED_INK = ("helpers", "values", "marks")


def read(document: SourceDocument, root: XmlElement, tools: Callable[[], SourceDocument | None]) -> Spec:
    """A `<geogebra>` element as a spec. `tools` gives the XML of its custom tools, if it has any.

    GeoGebra's `Prove` asks rather than asserts, so each claim is a question.
    """
    construction = root.find("construction")
    if construction is None:
        raise error("this GeoGebra file holds no <construction>", root.span)
    holders = [root, *([markup.parse(found)] if (found := tools()) else [])]
    macros = [each for holder in holders for each in holder.children if each.tag == "macro"]
    spec = _Reader(Draft(document), root, construction, macros).read()
    statements = (replace(each, is_question=True) if isinstance(each, Prove) else each for each in spec.statements)
    return replace(spec, statements=tuple(statements))


class _Reader:
    def __init__(self, draft: Draft, root: XmlElement, construction: XmlElement, macros: list[XmlElement]) -> None:
        self.draft = draft
        self.root = root
        self.construction = construction
        in_3d = any(each.tag == "element" and is_spatial(each) for each in construction.children)
        tables = [
            functions.TABLE,
            lists.TABLE,
            angles.TABLE,
            *[polyhedra.TABLE, space.TABLE] * in_3d,
            *plane.PROCEDURES,
        ]
        self.builder = DraftBuilder(draft, tables, DraftPreview(root.span, in_3d))
        numbers = number_format(root)
        self.expressions = Expressions(self.builder, numbers, Tools(self.builder, numbers, macros))
        self.definitions = ItemReader(self.expressions, construction)
        self.objects = self.expressions.objects
        self.elements = self.definitions.elements
        for word in (*_UNASKED_INK, "axes"):
            draft.new_name(word)
        # All labels are given their names first, so that no helper takes one.
        self.names = {label: draft.new_name(label) for label in self.elements}
        # For a face, an edge or a rim, the label of its solid.
        self.solids: dict[str, str] = {}
        self.seen: set[str] = set()
        self.skipped: set[str] = set()
        self.has_claim = False

    def read(self) -> Spec:
        draft, builder = self.draft, self.builder
        if builder.is_spatial:
            add_camera(draft, self.root)
        draft.at = self.construction.span
        if title := self.construction.attributes.get("title"):
            draft.style(f"title {draft.quoted(title)}")
        for item in self.construction.children:
            with draft.reading(item.span):
                self._item(item)
        looks = self._looks()
        is_unstyled = any(value.kind in FIGURES for label, value in self.objects.items() if label not in self.elements)
        if not (looks.drawn or self.has_claim or is_unstyled):
            raise draft.nothing_to_draw()
        draft.at = self.construction.span
        draft.style(f"hide {', '.join(_UNASKED_INK)}")
        if not builder.is_spatial:
            has_graph = any(each.kind in _PLOTS for each in builder.named.values())
            add_backdrop(draft, self.root, has_graph, not looks.drawn.isdisjoint(_PLOTS))
        spec = replace(draft.finish(hides_first=True), places=tuple(builder.places.values()))
        return replace(spec, statements=in_space(spec.statements)) if builder.is_spatial else spec

    def _looks(self) -> Looks:
        looks = Looks(self.definitions, window_of(self.root))
        for label, element in self.elements.items():
            with self.draft.reading(element.span):
                value, solid = self.objects.get(label, NOTHING), self.solids.get(label)
                # A face or an edge is drawn with its solid, even if it is not known which one it is.
                if value is not NOTHING or (label not in self.objects and solid in self.objects):
                    looks.add(element, value, self.elements.get(solid) if solid else None)
        looks.finish()
        return looks

    def _item(self, item: XmlElement) -> None:
        labels = labels_of(item)
        if item.tag not in ("command", "expression", "element"):
            if item.tag not in self.skipped:
                self.draft.warn(f"each <{item.tag}> is skipped, as no part of the geometry")
            self.skipped.add(item.tag)
        elif item.tag == "command" and command_name(item) in _CLAIMS:
            self.seen.update(labels)
            self._claim(item)
        # What has no label is not shown, and nothing can be made of it.
        elif any(labels) and (item.tag != "element" or labels[0] not in self.seen):
            self.seen.update(labels)
            self._make(item, labels)
        if item.find("ggbscript") or item.find("javascript"):
            self.draft.warn(f"the script of `{labels[0] if labels else ''}` is not run")

    def _make(self, item: XmlElement, labels: Sequence[str]) -> None:
        """Make the objects of these labels, with a warning for each that is not translated."""
        builder, targets = self.builder, self._targets(labels)
        builder.begin(next(filter(None, labels)), any(each.label and each.stored != UNKNOWN for each in targets))
        values: list[ImportedObject] = []
        reason = Untranslatable("this output of the command has no counterpart here")
        try:
            if any(each.label and each.stored.exists and each.kind not in _CONTROLS for each in targets):
                values = builder.attempt(partial(self.definitions.make, item, targets))
        except Untranslatable as unsupported:
            reason = unsupported
        except SpecError as unread:
            reason = Untranslatable(f"its definition cannot be read: {unread.problems[0].message}")
        except RecursionError:
            reason = Untranslatable("its definition is nested too deeply")
        is_polygon = item.tag == "command" and targets[0].kind == "polygon" and bool(values)
        for target, value in zip(targets, [*values, *[NOTHING] * len(targets)], strict=False):
            if not (label := target.label):
                continue
            if not target.stored.exists:
                self.objects[label] = NOTHING
                # A regular polygon keeps the labels of the sides that it once had.
                if not is_polygon:
                    self.draft.warn(f"`{label}` is left out, because it is undefined as the figure stands")
            elif target.kind in _CONTROLS:
                self.draft.warn(f"the {target.kind} `{label}` is skipped, as no part of the geometry")
            elif value is not NOTHING:
                self.objects[label] = value
            elif not (values and label in self.solids) and (kept := builder.fall_back(target, reason)):
                self.objects[label] = kept

    def _targets(self, labels: Sequence[str]) -> list[Target]:
        targets: list[Target] = []
        for label in labels:
            if not label:
                # An output with no label is one that was never wanted.
                targets.append(Target(stored=replace(UNKNOWN, exists=False)))
                continue
            element = self.elements.get(label)
            name = self.names[label] if element else self.draft.new_name(label)
            target = replace(
                self.definitions.target(label, name), label=label, stored=stored_in(element) if element else UNKNOWN
            )
            is_part = bool(targets) and targets[0].kind in _SOLIDS and target.kind != "point"
            if is_part:
                self.solids[label] = labels[0]
            is_hidden = element and not (is_switched_on(element) or element.find("condition"))
            # Those are written out where they are used.
            targets.append(replace(target, name=None) if is_part or (is_hidden and target.kind == "list") else target)
        return targets

    def _claim(self, command: XmlElement) -> None:
        builder = self.builder
        builder.begin(next(filter(None, labels_of(command)), "Prove"))

        def stated() -> list[ImportedObject]:
            claims = fit(
                [self.expressions.value(each, {}) for each in self.definitions.inputs(command)[:1]], "condition"
            )
            if claims is None:
                raise Untranslatable("it is no statement about the figure")
            builder.need_exact(*claims)
            return claims

        try:
            (claim,) = builder.attempt(stated)
        except Undefined as reason:
            self.draft.warn(f"this claim is left out, because {reason}")
        except Untranslatable as reason:
            raise error(f"this claim cannot be stated, because {reason}", command.span) from None
        else:
            self.draft.add(f"prove {claim}")
            self.has_claim = True
