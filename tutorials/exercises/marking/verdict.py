"""What a learner is told when a check fails, under pytest and on the site alike."""

from inspect import ismodule

from swarmlab.vector.numpy_style import NUMPY_ADVICE


def verdict(error, check, line):
    """`line` is the last of the learner's own that the error passed through, if any."""
    hint, text = f"Hint: {check.__doc__}", str(error)
    if isinstance(error, NotImplementedError):
        return f"Not started. {hint}"
    if isinstance(error, AssertionError):
        return f"Not yet. {text.splitlines()[0] if text else hint}"
    if isinstance(error, AttributeError) and ismodule(error.obj) and not line:
        return f"Your file has no {error.name}. Put it back, under that very name."
    if NUMPY_ADVICE in text:  # advice on NumPy would lead a beginner astray
        text = "A Vector never changes, and has only arithmetic. Work on its coordinates one by one"
    where = f" on line {line}" if line else ". Check what you return."
    return (
        f"{type(error).__name__}: {text}{'' if isinstance(error, SyntaxError) else where}\n{hint}"
    )
