w = 0.8
phi = 0.5

k = 1 + w - phi
square_root = (k * k - 4 * w) ** 0.5
roots = [(k + square_root) / 2, (k - square_root) / 2]
largest = max(abs(root) for root in roots)
print(f"The roots are {roots[0]:.3f} and {roots[1]:.3f}.")
print(f"The larger absolute value is {largest:.3f}.")

errors = [1, 1]
for _ in range(30):
    errors.append(k * errors[-1] - w * errors[-2])

curves = {
    "error": list(enumerate(errors[1:])),
    "larger absolute value, to the power t": [(t, largest**t) for t in range(31)],
}
