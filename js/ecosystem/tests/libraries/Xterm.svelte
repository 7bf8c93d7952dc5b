<script>
  import { Terminal } from '@xterm/xterm';
  import '@xterm/xterm/css/xterm.css';

  function open(element) {
    const terminal = new Terminal({ cols: 40, rows: 5 });
    terminal.open(element);
    terminal.write('line\r\n'.repeat(30));
    terminal.onData((data) => terminal.write(data.toUpperCase()));
    globalThis.terminal = terminal;
  }
</script>

<div {@attach open}></div>
