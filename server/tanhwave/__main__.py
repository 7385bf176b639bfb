"""`python -m tanhwave` is the `tanhwave` command."""

from tanhwave.cli import main

if __name__ == "__main__":
    main()
