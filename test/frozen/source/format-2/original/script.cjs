'use strict'

exports.shout = function (text) {
	'use strict'
	return text.toUpperCase()
}

console.log(exports.shout('hi'))
