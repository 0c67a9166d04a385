const useValue = (n) => n;

function useTwice(n) {
  return useValue(n) * 2;
}

module.exports = useTwice(2);
