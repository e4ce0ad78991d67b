from pipeline import importers
from pipeline.spec.printing import spec_text
from tests.geometry import close, mirrored, off
from tests.importers.files import figure_of, warnings_of, written, zipped


def stored(kind, label, form, *numbers):
    return f'<{kind} id="{label}"><{form}>' + "".join(f"<double>{x}</double>" for x in numbers) + f"</{form}></{kind}>"


def constraint(tag, *references):
    """A reference is `kind:label`, with `!` after it for an output."""
    parts = (reference.split(":") for reference in references)
    inner = (f"""<{k}{' out="true"' * label.endswith("!")}>{label.rstrip("!")}</{k}>""" for k, label in parts)
    return f"<{tag}>{''.join(inner)}</{tag}>"


def construction(elements, constraints, display=""):
    parts = f"<elements>{''.join(elements)}</elements><constraints>{''.join(constraints)}</constraints>"
    return f"<construction>{parts}<display>{display}</display></construction>"


POINTS = [
    stored("point", "A", "homogeneous_coordinates", 2, 2, 2),
    stored("point", "B", "euclidean_coordinates", 4, 5),
    stored("point", "C", "polar_coordinates", 3, 0),
]


def test_constraints_in_any_order_and_spelling(tmp_path):
    constraints = [
        constraint("symmetry_by_line", "point:D!", "point:C", "line:l"),
        constraint("line_through_two_points", "line:l!", "point:A", "point:B"),
        constraint("line_parallel_to_line_through_point", "line:m!", "line:l", "point:C"),
        constraint("circle_by_center_and_radius", "circle:k!", "point:A", "double:5"),
        constraint("other_intersection_points_of_circle_and_line", "point:E!", "point:B", "circle:j", "line:l"),
        constraint("circle_by_center_and_point", "circle:j!", "point:A", "point:B"),
        constraint("intersection_points_of_circle_and_line", "point:F!", "circle:k", "line:l"),
        constraint("line_through_point", "line:n!", "point:A"),
    ]
    elements = [*POINTS, stored("point", "F", "euclidean_coordinates", -2.1, -3)]
    elements.append(stored("line", "n", "homogeneous_coordinates", 1, 1, -2))
    text = construction(elements, constraints)
    f = figure_of(zipped(tmp_path / "c.i2g", "construction/intergeo.xml", text))
    assert (f.A, f.B, f.C, f.D) == close((1 + 1j, 4 + 5j, 3, mirrored(3, 1 + 1j, 4 + 5j)))
    assert (f.E, f.F, off(f.m, 6 + 4j), off(f.n, 2)) == close((-2 - 3j, -2 - 3j, 0, 0))


def test_a_locus_of_a_point_on_a_locus_has_the_first_mover(tmp_path):
    constraints = [
        constraint("circle_by_center_and_point", "circle:k!", "point:A", "point:B"),
        constraint("point_on_circle", "point:P!", "circle:k"),
        constraint("midpoint_of_two_points", "point:M!", "point:P", "point:C"),
        constraint("locus_defined_by_point_on_circle", "locus:L!", "point:M", "point:P", "circle:k"),
        constraint("symmetry_by_point", "point:N!", "point:M", "point:A"),
        constraint("locus_defined_by_point_on_locus", "locus:K!", "point:N", "point:M", "locus:L"),
    ]
    path = written(tmp_path, "c.xml", construction(POINTS, constraints, '<point id="M"><label>M_{1}</label></point>'))
    assert {"L = locus(M, P)", "K = locus(N, P)", 'label M "$M_{1}$"'} <= set(
        spec_text(importers.load(path)).splitlines()
    )


def test_what_is_not_translated_is_told(tmp_path):
    elements = [*POINTS, stored("point", "F", "homogeneous_coordinates", 3, 4, 1e-15)]
    elements.append(stored("conic", "k", "matrix", 1, 0, -1, 0, 1, -2, -1, -2, 1))
    path = written(tmp_path, "c.xml", construction(elements, [constraint("spiral", "conic:k!", "point:A")]))
    assert figure_of(path).k == close((1 + 2j, 2))
    first, second = warnings_of(path)
    assert "`F` is left out" in first
    assert "<spiral>" in second


def test_a_point_that_was_stored_wrongly_obeys_its_constraint(tmp_path):
    constraints = [
        constraint("circle_by_center_and_point", "circle:k!", "point:A", "point:B"),
        constraint("line_through_two_points", "line:l!", "point:A", "point:C"),
        constraint("intersection_points_of_circle_and_line", "point:E!", "circle:k", "line:l"),
        constraint("line_through_two_points", "line:m!", "point:A", "point:B"),
        constraint("intersection_points_of_circle_and_line", "point:F!", "point:G!", "circle:k", "line:m"),
    ]
    elements = [*POINTS, *(stored("point", label, "euclidean_coordinates", 4, 5) for label in "EF")]
    f = figure_of(written(tmp_path, "c.xml", construction(elements, constraints)))
    assert (off(f.l, f.E), abs(f.E - f.A), f.F, f.G) == close((0, 5, f.B, 2 * f.A - f.B))
