const point = (across, down) => ({ across, down });

console.log(point(1, 2));
