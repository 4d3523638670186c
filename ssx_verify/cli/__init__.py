"""The command line. Each command is a module here with SUMMARY, EXAMPLE, `add_arguments` and
`run`; it imports what is heavy inside `run`, so that --help answers at once."""

import argparse
import warnings
from collections.abc import Sequence
from importlib import import_module

import ssx_verify
from ssx_verify.cli.arguments import whole_number
from ssx_verify.files.console import complain, exit_code
from ssx_verify.version import __version__

COMMANDS: tuple[str, ...] = (
    "check",
    "claims",
    "replay",
    "solve",
    "search",
    "hard-family",
    "export",
    "simulate",
    "fit",
    "reproduce",
)

_EXIT_CODES = """exit codes:
  0  done, and every verdict is as expected
  1  a verdict is not as expected, or a witness does not replay
  2  bad input, or a limit
  3  a claim crashed, or its formal proof fails"""


def _parser() -> argparse.ArgumentParser:
    modules = {name: import_module(f"{__name__}.{name.replace('-', '_')}") for name in COMMANDS}
    examples = "".join(f"  {module.EXAMPLE}\n" for module in modules.values())
    parser = argparse.ArgumentParser(
        prog="ssx-verify",
        description='An exact referee for "Sequential Selection with Expirations".',
        epilog=f"examples:\n{examples}\n{_EXIT_CODES}",
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="version", version=f"%(prog)s {__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    for name, module in modules.items():
        command = commands.add_parser(
            name,
            help=module.SUMMARY,
            description=module.SUMMARY,
            epilog=f"example:\n  {module.EXAMPLE}",
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        module.add_arguments(command)
        command.add_argument("--json", action="store_true", help="print one JSON document")
        command.add_argument(
            "--limit",
            type=whole_number(1),
            default=1,
            metavar="FACTOR",
            help="multiply every size limit by FACTOR",
        )
        command.set_defaults(run=module.run, command=name)
    return parser


def _is_open_to(arguments: argparse.Namespace, remedy: str) -> bool:
    """Whether the remedy names only flags that this command takes, and that are not on already."""
    flags = [word.removeprefix("--") for word in remedy.split() if word.startswith("--")]
    is_new = all(getattr(arguments, flag, True) is not True for flag in flags)
    return is_new and remedy != arguments.command


def main(argv: Sequence[str] | None = None) -> int:
    try:
        ssx_verify._refuse_shadowing()
    except ImportError as error:
        complain("error", error)
        return 2
    return exit_code(lambda: _run(_parser().parse_args(argv)))


def _run(arguments: argparse.Namespace) -> int:
    from ssx_verify.model.context import limit
    from ssx_verify.model.errors import LimitError, Note
    from ssx_verify.model.work import collect_garbage_rarely

    collect_garbage_rarely()
    with warnings.catch_warnings(), limit(arguments.limit):
        warnings.simplefilter("always", Note)
        warnings.showwarning = lambda message, *_, **__: complain("note", message)
        try:
            code: int = arguments.run(arguments)
        except LimitError as error:
            helpful = [remedy for remedy in error.remedies or () if _is_open_to(arguments, remedy)]
            raise error.advising(*helpful) from None
        return code
