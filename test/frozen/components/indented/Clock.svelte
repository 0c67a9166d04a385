<script module lang="ts">
	import * as fnwrap from 'fnwrap/runtime';
	export function pad(n: number) {
		return fnwrap.trace('pad', { n }, () => {
			try {
				return String(n).padStart(2, '0');
			} catch (error) {
				throw fnwrap.contextError('pad', { n }, error);
			}
		});
	}
</script>

<script lang="ts">
	let { start = 5 }: { start?: number } = $props();
	let ticks = $state(0);
	const left = $derived.by(() => {
		// fnwrap:expression
		return fnwrap.trace('left', {}, () => {
			try {
				return start - ticks;
			} catch (error) {
				throw fnwrap.contextError('left', {}, error);
			}
		});
	});

	function label(): string {
		return fnwrap.trace('label', {}, (): string => {
			try {
				return pad(left);
			} catch (error) {
				throw fnwrap.contextError('label', {}, error);
			}
		});
	}

	$effect(() => {
		return fnwrap.trace('Clock/$effect', {}, () => {
			try {
				const timer = setInterval(() => {
					// fnwrap:expression
					return fnwrap.trace('Clock/setInterval', {}, () => {
						try {
							return ticks++;
						} catch (error) {
							throw fnwrap.contextError('Clock/setInterval', {}, error);
						}
					});
				}, 1000);
				return () => {
					// fnwrap:expression
					return fnwrap.trace('Clock/$effect/cleanup', {}, () => {
						try {
							return clearInterval(timer);
						} catch (error) {
							throw fnwrap.contextError('Clock/$effect/cleanup', {}, error);
						}
					});
				};
			} catch (error) {
				throw fnwrap.contextError('Clock/$effect', {}, error);
			}
		});
	});
</script>

<svelte:head><script>function ghost() {}</script></svelte:head>
<p>{label()}</p>
