<!-- <script>function ghost() {}</script> -->
<template>
  <p title="<script>">{{ format(total) }}</p>
</template>

<script lang="ts">
export function format(cents: number): string {
  return `€${(cents / 100).toFixed(2)}`;
}
</script>

<script setup lang="ts" generic="T extends Record<string, number>">
import { computed } from "vue";

const props = withDefaults(defineProps<{ items?: number[]; rates?: T }>(), {
  items: () => [150, 250],
});
defineEmits({ pay: (cents: number) => cents > 0 });
const total = computed(() => props.items.reduce((a, b) => a + b, 0));
</script>
