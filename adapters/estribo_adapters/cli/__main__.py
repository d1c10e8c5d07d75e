"""For `python -m estribo_adapters.cli`."""

from estribo_adapters.cli.main import main

main()
