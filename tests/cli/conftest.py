import pytest

from mdgvrp_core.cli import main


@pytest.fixture
def run(capsys):
    """Runs the command in this process, and gives its status, stdout and stderr."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ending:
            main([str(argument) for argument in arguments])
        return (ending.value.code, *capsys.readouterr())

    return run
