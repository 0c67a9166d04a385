'use strict'

const fnwrap = require('./fnwrap.runtime.cjs')
exports.shout = function (text) {
	'use strict'
	return fnwrap.trace('shout', { text }, () => {
		try {
			return text.toUpperCase()
		} catch (error) {
			throw fnwrap.contextError('shout', { text }, error)
		}
	})
}

console.log(exports.shout('hi'))
