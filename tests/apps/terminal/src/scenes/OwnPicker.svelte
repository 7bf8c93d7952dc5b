<script lang="ts">
  import { Text, useComponentTheme, useInput, useSelectState } from '@rvst/terminal';

  const theme = useComponentTheme('OwnPicker');
  const list = useSelectState({
    options: [1, 2, 3].map((value) => ({ label: `#${value}`, value })),
  });
  useInput(list.handleInput);
  const [open, close] = theme.config().brackets as string;
</script>

<Text>
  {list.visibleOptions.map((it) => (it.isFocused ? open + it.label + close : it.label)).join(' ')}
</Text>
<Text>chosen {list.value}</Text>
