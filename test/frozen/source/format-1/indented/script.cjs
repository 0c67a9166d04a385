'use strict'

const fnwrap = require('./fnwrap.runtime.cjs')
exports.shout = function (text) {
	'use strict'
	return fnwrap.trace('shout', { text }, () => {
		return fnwrap.context('shout', { text }, () => {
			return text.toUpperCase()
		})
	})
}

console.log(exports.shout('hi'))
