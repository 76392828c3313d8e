"""Holds the helpers that draw with matplotlib, and the types that they share.

In matplotlib, a Figure is the whole picture, an Axes is one drawing area in the Figure, and an
artist is any object that is drawn, such as a line or a text.
"""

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
        """Tells type checkers that the `figure` of the Axes that a plot returns is a whole Figure.

        matplotlib declares that `ax.figure` may be a SubFigure, which has no `savefig`. Without
        this class, a type checker would reject `plot.convergence(history).figure.savefig(...)`.
        """

        @property
        def figure(self) -> Figure: ...

else:
    PlotAxes = Axes
