<script>
  import './tailwind.css';
</script>

<div class="@container group grid w-96 grid-cols-3 gap-3 p-6 has-checked:p-10">
  <input type="checkbox" class="peer size-6" />
  <p class="h-4 peer-checked:col-span-2 group-hover:h-8 @sm:mt-2"></p>
</div>
