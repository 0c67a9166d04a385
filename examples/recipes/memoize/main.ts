let runs = 0;

function fibonacci(n: number): number {
  runs++;
  return n < 2 ? n : fibonacci(n - 1) + fibonacci(n - 2);
}

console.log(`${fibonacci(30)} after ${runs} runs`);

export {};
