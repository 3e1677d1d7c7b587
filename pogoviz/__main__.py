"""`python -m pogoviz`."""

from .cli import main

raise SystemExit(main())
