"""The types that callers see."""

import inspect
import pickle
import typing

import pytest

import pybid

PUBLIC = {name: getattr(pybid, name) for name in pybid.__all__}
BASES = (pybid.NotFound, pybid.Conflict, pybid.InvalidInput, pybid.Unavailable)
ERRORS = [
    kind
    for kind in PUBLIC.values()
    if inspect.isclass(kind)
    and issubclass(kind, pybid.PybidError)
    and kind not in (pybid.PybidError, *BASES)
]


def classes_in(hint):
    if inspect.isclass(hint) and not typing.get_args(hint):
        yield hint
    for part in hint if isinstance(hint, list) else typing.get_args(hint):
        yield from classes_in(part)


def hints_of(thing):
    if inspect.isclass(thing):
        for name, member in vars(thing).items():
            if not name.startswith("_"):
                yield from hints_of(member)
    if inspect.isclass(thing) or inspect.isfunction(thing):
        yield from (h for n, h in typing.get_type_hints(thing).items() if not n.startswith("_"))


def test_every_class_in_a_public_signature_is_exported():
    used = {kind for thing in PUBLIC.values() for h in hints_of(thing) for kind in classes_in(h)}
    own = {kind.__name__ for kind in used if kind.__module__.startswith("pybid")}
    assert {"Keep", "EffectiveUser"} <= own
    assert own - PUBLIC.keys() == set()


def test_type_hints_name_the_arguments_that_a_caller_passes():
    for function in filter(inspect.isfunction, PUBLIC.values()):
        hints = typing.get_type_hints(function)
        assert hints.keys() - {"return"} == inspect.signature(function).parameters.keys()
    assert typing.get_type_hints(pybid.create_area)["db"] is pybid.Database


@pytest.mark.parametrize(
    ("record", "field", "value"),
    [(pybid.EffectiveCrew, "source", "derived"), (pybid.Canonicalization, "outcome", "repaired")],
)
def test_a_field_with_few_values_is_a_literal(record, field, value):
    assert value in typing.get_args(typing.get_type_hints(record)[field])


@pytest.mark.parametrize("kind", ERRORS)
def test_every_error_has_one_of_the_four_bases_and_survives_a_pickle(kind):
    assert sum(issubclass(kind, base) for base in BASES) == 1
    error = pickle.loads(pickle.dumps(kind("It is wrong.", hint="Mend it.")))
    assert str(error) == "It is wrong. Mend it."
    assert (error.detail, error.hint) == ("It is wrong.", "Mend it.")
