const fnwrap = require("./fnwrap.runtime.cjs"); const point = (across, down) => { /* fnwrap:expression */ return fnwrap.trace("point", { across, down }, () => { try { return ({ across, down }); } catch (error) { throw fnwrap.contextError("point", { across, down }, error); } }); };

console.log(point(1, 2));
