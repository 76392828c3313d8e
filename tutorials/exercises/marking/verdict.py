"""What a learner is told when a check fails, under pytest and on the site alike."""


def verdict(error, check, line):
    """`line` is the last of the learner's own that the error passed through, if any."""
    hint = f"Hint: {check.__doc__}"
    if isinstance(error, NotImplementedError):
        return f"Not started. {hint}"
    if isinstance(error, AssertionError):
        return f"Not yet. {str(error).splitlines()[0]}" if str(error) else f"Not yet. {hint}"
    where = f" on line {line}" if line else ". Check what you return."
    return (
        f"{type(error).__name__}: {error}{'' if isinstance(error, SyntaxError) else where}\n{hint}"
    )
