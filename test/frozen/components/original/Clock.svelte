<script module lang="ts">
	export function pad(n: number) {
		return String(n).padStart(2, '0');
	}
</script>

<script lang="ts">
	let { start = 5 }: { start?: number } = $props();
	let ticks = $state(0);
	const left = $derived.by(() => start - ticks);

	function label(): string {
		return pad(left);
	}

	$effect(() => {
		const timer = setInterval(() => ticks++, 1000);
		return () => clearInterval(timer);
	});
</script>

<svelte:head><script>function ghost() {}</script></svelte:head>
<p>{label()}</p>
