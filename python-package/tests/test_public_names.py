"""What is public stays so. After adding a name, run this file to write public.txt again."""

import dataclasses
import inspect
from pathlib import Path

import nativepen

RECORD = Path(__file__).with_name("public.txt")


def arguments(function):
    signature = inspect.signature(function)
    bare = [parameter.replace(annotation=parameter.empty) for parameter in signature.parameters.values()]
    return str(inspect.Signature([parameter for parameter in bare if parameter.name != "self"]))


def members(cls):
    """Its fields and the methods that the package gives it, but not those of scikit-learn or of Python."""
    is_estimator = hasattr(cls, "get_params")
    ours = [base for base in cls.__mro__ if base.__module__.startswith("nativepen")]
    names = {name for base in ours for name in vars(base) if not name.endswith("_request")}
    fields = {field.name for field in dataclasses.fields(cls)} if dataclasses.is_dataclass(cls) else set()
    yield cls.__name__ + (arguments(cls.__init__) if is_estimator else "")
    for name in sorted(names - fields if is_estimator else names | fields):
        if not name.startswith("_"):
            member = getattr(cls, name, None)
            yield f"{cls.__name__}.{name}" + (arguments(member) if callable(member) else "")


def public_names():
    for name in sorted(nativepen.__all__):
        member = getattr(nativepen, name)
        yield from members(member) if inspect.isclass(member) else [name + arguments(member)]


def test_names_arguments_and_defaults_are_as_recorded():
    assert list(public_names()) == RECORD.read_text().splitlines()


def test_no_module_is_public():
    assert not list(Path(nativepen.__file__).parent.glob("[!_]*.py"))
    assert not list(Path(nativepen.__file__).parent.glob("[!_]*/__init__.py"))


def test_pickles_name_each_class_by_its_public_name():
    classes = filter(inspect.isclass, (getattr(nativepen, name) for name in nativepen.__all__))
    assert {cls.__module__ for cls in classes} == {"nativepen"}


if __name__ == "__main__":
    RECORD.write_text("".join(f"{line}\n" for line in public_names()))
