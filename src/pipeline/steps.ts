// Long work that pauses now and then. The library runs it to its end at once; a server answers requests in the pauses.

export type Steps<Result> = Generator<void, Result, void>;

export function runToEnd<Result>(steps: Steps<Result>): Result {
  let step = steps.next();
  while (!step.done) step = steps.next();
  return step.value;
}
