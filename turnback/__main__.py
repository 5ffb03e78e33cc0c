"""The `turnback` command."""

import sys


def main() -> None:
    """Loading takes long enough for a Ctrl-C to fall into it."""
    try:
        from turnback import cli

        cli.main()
    except KeyboardInterrupt:
        sys.exit(130)


if __name__ == "__main__":
    main()
