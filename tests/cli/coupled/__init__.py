"""The participants of examples/precice, with mistakes and in three dimensions, and their couplings.

    python3 -m coupled fluid|wall [--mistake NAME] [--shape slab|tube] ARGUMENTS OF THE EXAMPLE

`setup` writes configurations and runs the program. The other modules load preCICE.
"""
