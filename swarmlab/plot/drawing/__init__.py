"""Helpers that the figures use to draw with matplotlib, and the types that they share."""

from collections.abc import Sequence
from typing import TYPE_CHECKING, Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from numpy.typing import NDArray

Array = NDArray[np.float64]

# Keyword arguments for a matplotlib call.
Options = dict[str, Any]

# The contents of a legend: each label, with the artist whose look is shown beside it.
LegendEntries = dict[str, Any]

# A list of Axes, or the array of Axes that `plt.subplots` returns.
SeveralAxes = Sequence[Axes] | NDArray[Any]

if TYPE_CHECKING:

    class PlotAxes(Axes):
        """The Axes that a plot returns. Only type checkers see this class.

        matplotlib declares that `ax.figure` may be a SubFigure, which has no `savefig`. A type
        checker would therefore reject `plot.convergence(history).figure.savefig(...)`.
        """

        @property
        def figure(self) -> Figure: ...

else:
    PlotAxes = Axes
