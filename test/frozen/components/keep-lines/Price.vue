<!-- <script>function ghost() {}</script> -->
<template>
  <p title="<script>">{{ format(total) }}</p>
</template>

<script lang="ts">
import * as fnwrap from "fnwrap/runtime"; export function format(cents: number): string { return fnwrap.trace("format", { cents }, (): string => { try {
  return `€${(cents / 100).toFixed(2)}`;
} catch (error) { throw fnwrap.contextError("format", { cents }, error); } }); }
</script>

<script setup lang="ts" generic="T extends Record<string, number>">
import { computed } from "vue";

const props = withDefaults(defineProps<{ items?: number[]; rates?: T }>(), {
  items: () => { /* fnwrap:expression */ return fnwrap.trace("items", {}, () => { try { return [150, 250]; } catch (error) { throw fnwrap.contextError("items", {}, error); } }); },
});
defineEmits({ pay: (cents: number) => { /* fnwrap:expression */ return fnwrap.trace("pay", { cents }, () => { try { return cents > 0; } catch (error) { throw fnwrap.contextError("pay", { cents }, error); } }); } });
const total = computed(() => { /* fnwrap:expression */ return fnwrap.trace("total", {}, () => { try { return props.items.reduce((a, b) => a + b, 0); } catch (error) { throw fnwrap.contextError("total", {}, error); } }); });
</script>
