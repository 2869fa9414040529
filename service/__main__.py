"""`python -m service` is the `towerwatch` command."""

from service.cli.main import main

if __name__ == "__main__":
    main()
