"""The fixed size limits. docs/limits.md publishes them."""

from nx_ejnet.errors import TooLargeError, shown

ARRAY_ENTRIES = 300_000_000  # ring arrays and slices, spectra, rows of an edge table
PYTHON_INTEGERS = 20_000_000  # routes, distance distributions, arrays of big integers
SCANNED_NODES = 1_000_000_000  # the pass over a plain torus that measures its distances
SEARCHED_NODES = 50_000_000  # of a factor of a `Lattice` that has no closed form
ROUTED_NODES = 5_000_000  # that `disjoint_routes` looks at, each once for each of its links
STREAMED_ROWS = 5_000_000  # read from an iterator, which may never end
SURPLUS_STEPS = 1_000_000  # of a plan that is a stream, beyond two for each edge of its graph
PARTITIONS = 1_000_000  # of a Dask frame
DIGITS = 4_000  # of a number in text; Python's own limit on conversion is 4,300
PARALLEL_EDGES = 20_000_000  # that `multiplicity` may make
LINK_COPIES = 10_000_000  # into which `capacity` cuts the links, for one number of rings or trees
CHOSEN_NUMBER = 256  # of rings or trees that `capacity` chooses, unless four times the degree is more
GIVEN_NUMBER = 100_000  # of rings or trees that `k` may ask for with `capacity`
LATTICE_STEPS = 32  # and dimensions, of a `Lattice`
DRAWN_EDGES = 300_000
DRAWN_MARKS = 500
DRAWN_LETTERS = 1_000  # in the label of one node, or the name of one ring
SAT_VARIABLES = 200_000  # edges times cycles; past this the SAT solver sees only windows
LP_VARIABLES = 20_000  # nodes and edges of a block; past this its longest tour is sought without the solver
TABLE_ROWS = 200_000  # in one table of the dynamic programme; past this it declines
KEPT_ROWS = 2_000_000  # in all its tables together


def require(amount: int, limit: int | None, *, of: str, cure: str) -> None:
    """Raise `TooLargeError` if `amount` is past `limit`. None is no limit."""
    if limit is not None and amount > limit:
        raise TooLargeError(f"Too many {of}: {shown(amount)}, and the limit is {shown(limit)}. {cure}")
