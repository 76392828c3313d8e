// Math.random cannot be given a seed, and a picture must not flicker while it is dragged.

/** Returns a function that gives random numbers from 0 to 1. It is Park and Miller's generator. @param {number} seed */
export function randomNumbers(seed) {
  const modulus = 2 ** 31 - 1;
  let state = seed + 1;
  const next = () => {
    state = (state * 48271) % modulus;
    return state / modulus;
  };
  for (let i = 0; i < 5; i++) next(); // Similar seeds give similar numbers at first.
  return next;
}
