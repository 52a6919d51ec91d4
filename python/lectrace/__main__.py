"""`python -m lectrace`."""

import sys

if __name__ == "__main__":
    # `-m` puts the course first on the path, where a lecture named random.py would replace the library's.
    if not sys.flags.safe_path:
        del sys.path[0]

    from lectrace.cli import main

    sys.exit(main())
