"""`ssx.save`."""

from os import PathLike

from ssx_verify.claims.results import Finding
from ssx_verify.files.documents import FORMAT, to_json
from ssx_verify.files.instances import instance_document
from ssx_verify.files.output import write_file
from ssx_verify.files.text import FilePath
from ssx_verify.files.witnesses import witness_document
from ssx_verify.model.errors import InputError
from ssx_verify.model.instance import Instance
from ssx_verify.model.rationals import quote


def save(instance: Instance | Finding, path: FilePath) -> None:
    """Write an instance, or a result's witness, as JSON. Nothing is rounded.

    `load` and every command read the instance back, and `replay` reads the witness.
    """
    if isinstance(instance, Instance):
        document = instance_document(instance)
    elif isinstance(instance, Finding) and instance.about:
        document = witness_document(instance)
    else:
        hint = "; only a refuted claim has a witness" if instance is None else ""
        expected = "an instance or a result's witness, and then a path"
        raise InputError(f"save: expected {expected}; got {quote(instance)} first{hint}")
    if not isinstance(path, str | PathLike):
        raise InputError(f"save: expected a file's path, got {quote(path)}")
    write_file(path, to_json({"format": FORMAT, **document}))
