"""`python -m structxl`, for when the scripts folder is not on the PATH."""

from structxl.cli import main

if __name__ == "__main__":
    main(prog_name="structxl")
